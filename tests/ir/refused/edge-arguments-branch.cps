;; The target of a branch takes a value, which a branch cannot pass.
; refused: edge-arguments

function top-level
  b0():
    if eq? 1, 2 then b1 else b2
  b1(x):
    unreachable
  b2():
    unreachable
