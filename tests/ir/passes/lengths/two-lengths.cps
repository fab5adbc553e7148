;; Vectors of two lengths reach `size`.
; pass: lengths
; unchanged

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
    listed = vector 1, 2
    tail size.f1 listed
