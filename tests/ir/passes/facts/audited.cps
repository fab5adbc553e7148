;; A checking build tests each constant that it substitutes, and each shape that it stops checking.
; pass: facts
; audit

phase flow
record point, fields 1
record size, fields 1
procedure p1 scale, entry none

function scale.f1 of p1
  b0(p, factor):
    check record? p, #<type point>
    x = record-ref[0] p
    y = * x, factor
    return y

function top-level
  b0():
    now: flonum = current-second
    origin: record = make-record #<type point>, now
    call scale.f1 origin, 2 then b1
  b1(result):
    never: none = exit 0
    unreachable

; check: audit eqv? factor, 2 "facts"
; next: check is[record] p
; next: audit record? p, #<type point> "facts"
