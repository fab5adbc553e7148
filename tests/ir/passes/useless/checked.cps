;; The parameter reaches a check, which may fail.
; pass: useless
; unchanged

phase flow
procedure p1 last, entry none

function last.f1 of p1
  b0(xs, unused):
    if is[pair] xs then b1 else b2
  b1():
    rest = cdr xs
    tail last.f1 rest, unused
  b2():
    check is[vector] unused
    return xs

function top-level
  b0():
    items = list->values ()
    extra = cons 1, 2
    tail last.f1 items, extra
