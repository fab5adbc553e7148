;; `both` always returns two values, so it returns them apart, and its caller makes the object
;; again.
; pass: results

phase shape
procedure p1 both, entry none

function both.f1 of p1
  b0(x):
    two = values x, 1
    return two

function top-level
  b0():
    call both.f1 7 then b1
  b1(got):
    first = values-ref[0] got
    never: none = exit first
    unreachable

; check: returns [tagged, tagged]
; check: v2 = values-ref[0] two
; next: v3 = values-ref[1] two
; next: return v2, v3
; check: b1(v3, v4):
; next: got = values v3, v4
