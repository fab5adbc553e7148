;; `x` is both a parameter and the result of a primitive.
; refused: bound-once

function top-level
  b0():
    jump b1(1)
  b1(x):
    x = cons 1, 2
    unreachable
