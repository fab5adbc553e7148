;; `unused` is only passed round the recursion, so it goes, and so does the pair that was made for
;; it.
; pass: useless

phase flow
procedure p1 last, entry none

function last.f1 of p1
  b0(xs, unused):
    if is[pair] xs then b1 else b2
  b1():
    rest = cdr xs
    tail last.f1 rest, unused
  b2():
    return xs

function top-level
  b0():
    items = list->values ()
    extra = cons 1, 2
    tail last.f1 items, extra

; check: b0(xs):
; not: unused
; not: cons
; check: tail last.f1 items
