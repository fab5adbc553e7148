;; A switch has the same case twice.
; refused: switch-cases

phase numeric

function top-level
  b0():
    switch 1 [1 b1, 1 b2] else b2
  b1():
    unreachable
  b2():
    unreachable
