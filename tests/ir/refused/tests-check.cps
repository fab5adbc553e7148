;; A check goes by a primitive that is no test.
; refused: tests

function top-level
  b0():
    check cons 1, 2
    unreachable
