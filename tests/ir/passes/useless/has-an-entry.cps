;; An indirect call may enter `last`, so it keeps the parameters that it declares.
; pass: useless
; unchanged

phase flow
procedure p1 last, entry checked, clauses [2 last.f1]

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
    escaped: list = values->list #<closure p1>
    items = list->values ()
    extra = cons 1, 2
    tail last.f1 items, extra
