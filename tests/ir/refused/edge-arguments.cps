;; A jump passes one value to a block that takes two.
; refused: edge-arguments

function top-level
  b0():
    jump b1(1)
  b1(x, y):
    unreachable
