;; A call and a jump both lead to `b3`.
; refused: own-continuation

procedure p1 one, entry none

function one.f1 of p1
  b0():
    return 1

function top-level
  b0():
    if eq? 1, 2 then b1 else b2
  b1():
    call one.f1 then b3
  b2():
    jump b3(2)
  b3(x):
    unreachable
