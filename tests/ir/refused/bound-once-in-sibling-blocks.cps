;; Both arms bind `x`. No path meets both bindings, but a variable has one in all.
; refused: bound-once

function top-level
  b0():
    if eq? 1, 2 then b1 else b2
  b1():
    x = cons 1, 2
    unreachable
  b2():
    x = cons 3, 4
    unreachable
