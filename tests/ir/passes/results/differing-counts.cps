;; `both` returns two values on one path and three on the other.
; pass: results
; unchanged

phase shape
procedure p1 both, entry none

function both.f1 of p1
  b0(x):
    two = values x, 1
    if is[null] x then b1 else b2
  b1():
    return two
  b2():
    three = values x, 1, 2
    return three

function top-level
  b0():
    call both.f1 7 then b1
  b1(got):
    first = values-ref[0] got
    never: none = exit first
    unreachable
