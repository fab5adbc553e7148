;; Only one of the paths to `b2` binds `x`.
; refused: in-scope

function top-level
  b0():
    if eq? 1, 2 then b1 else b2
  b1():
    x = cons 1, 2
    jump b2()
  b2():
    first = car x
    unreachable
