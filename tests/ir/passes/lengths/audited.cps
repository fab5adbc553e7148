;; A checking build compares the real length with the constant.
; pass: lengths
; audit

phase shape
procedure p1 size, entry none

function size.f1 of p1
  b0(v):
    n = vector-length v
    return n

function top-level
  b0():
    filled = make-vector 3, 0
    call size.f1 filled then b1
  b1(first):
    listed = vector 1, 2, 3
    tail size.f1 listed

; check: n = vector-length v
; next: audit eq? n, 3 "lengths"
; next: return 3
