;; A test is bound to a variable.
; refused: tests

function top-level
  b0():
    same = eq? 1, 2
    unreachable
