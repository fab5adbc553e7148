;; One call passes a fixnum and the other a flonum, so a copy for each has one kind of arithmetic.
; pass: split
; analysis: kcfa,k=1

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
    call double.f1 2.5 then b2
  b2(second):
    never: none = exit second
    unreachable

; check: function double.f2
; check: call double.f1 1
; check: call double.f2 2.5
