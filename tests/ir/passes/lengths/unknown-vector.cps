;; A vector from elsewhere reaches `size` too.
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
    listed = list->values ()
    check is[vector] listed
    tail size.f1 listed
