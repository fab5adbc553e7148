;; The box is the value of a store as well as its place.
; pass: unbox
; unchanged

phase shape
procedure p1 count, entry checked, clauses [1 count.f1]

function count.f1 of p1
  b0(limit):
    total = box 0
    jump b1()
  b1():
    old = box-ref total
    new = + old, 1
    set = box-set! total, total
    if eq? new, limit then b2 else b1
  b2():
    return new

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
