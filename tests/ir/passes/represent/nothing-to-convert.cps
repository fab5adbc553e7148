;; Code that has only tagged values gains no conversion, though it passes a flonum on.
; pass: represent
; unchanged

phase numeric
procedure p1 wrap, entry checked, clauses [1 wrap.f1]

function wrap.f1 of p1
  b0(x):
    check is[flonum] x
    items = cons x, ()
    return items

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
