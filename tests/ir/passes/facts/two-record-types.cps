;; A record of another type reaches the check too, so the check must still tell the two apart.
; pass: facts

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
    extent = make-record #<type size>, now
    tail scale.f1 extent, 2

; check: check record? p, #<type point>
