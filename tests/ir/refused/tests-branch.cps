;; A branch goes by a primitive that is no test.
; refused: tests

function top-level
  b0():
    if cons 1, 2 then b1 else b1
  b1():
    unreachable
