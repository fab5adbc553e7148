;; The box is only read and written, so its field becomes a parameter of the loop.
; pass: unbox

phase shape
procedure p1 count, entry checked, clauses [1 count.f1]

function count.f1 of p1
  b0(limit):
    total = box 0
    jump b1()
  b1():
    old = box-ref total
    new = + old, 1
    set = box-set! total, new
    if eq? new, limit then b2 else b1
  b2():
    return new

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: function count.f1
; not: box
; check: b1(total
; not: box
; check: new = + old, 1
; not: box
