;; Both calls pass a fixnum, so a copy would gain nothing.
; pass: split
; analysis: kcfa,k=1
; unchanged

procedure p1 double, entry none

function double.f1 of p1
  b0(x):
    check is[number] x
    sum = + x, x
    return sum

function top-level
  b0():
    call double.f1 1 then b1
  b1(first):
    call double.f1 2 then b2
  b2(second):
    never: none = exit second
    unreachable
