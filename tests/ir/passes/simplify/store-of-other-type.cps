;; The second load is proved to give a fixnum, so the store of a symbol was to another pair.
; pass: simplify

procedure p1 twice, entry none

function twice.f1 of p1
  b0(p: pair, q: pair):
    before = car p
    set = set-car! q, 'done
    after: fixnum = car p
    both = cons before, after
    return both

function top-level
  b0():
    p = cons 1, 2
    q = cons 3, 4
    tail twice.f1 p, q

; check: both = cons before, before
