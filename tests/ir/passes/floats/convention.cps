;; Every call of `square` is direct, so it takes and returns doubles.
; pass: floats

phase numeric
procedure p1 square, entry none

function square.f1 of p1
  b0(x: flonum):
    y: flonum = fl* x, x
    return y

function top-level
  b0():
    now: flonum = current-second
    call square.f1 now then b1
  b1(result: flonum):
    never: none = exit result
    unreachable

; check: returns [f64]
; next: b0(x: f64):
; check: b1(result: f64):
