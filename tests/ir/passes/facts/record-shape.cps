;; Only points reach `scale`, always with 2, so its check asks only for a record and its factor is a
;; constant.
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
    never: none = exit 0
    unreachable

; check: b0(p: record, factor: fixnum
; next: check is[record] p
; next: x: flonum
; next: = * x, 2
