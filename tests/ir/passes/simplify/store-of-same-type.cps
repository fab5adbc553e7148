;; The second load may give the fixnum that was stored.
; pass: simplify
; unchanged

procedure p1 twice, entry none

function twice.f1 of p1
  b0(p: pair, q: pair):
    before = car p
    set = set-car! q, 0
    after: fixnum = car p
    both = cons before, after
    return both

function top-level
  b0():
    p = cons 1, 2
    q = cons 3, 4
    tail twice.f1 p, q
