;; On one path `both` returns whatever an unknown procedure does.
; pass: results
; unchanged

phase shape
procedure p1 both, entry none

function both.f1 of p1
  b0(x):
    two = values x, 1
    if is[procedure] x then b1 else b2
  b1():
    tail indirect+count x
  b2():
    return two

function top-level
  b0():
    call both.f1 7 then b1
  b1(got):
    first = values-ref[0] got
    never: none = exit first
    unreachable
