;; The default of a switch takes a value, which a switch cannot pass.
; refused: edge-arguments

phase numeric

function top-level
  b0():
    switch 1 [1 b1] else b2
  b1():
    unreachable
  b2(x):
    unreachable
