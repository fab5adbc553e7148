;; The generic version resumes after the store, which must not run twice.
; pass: speculate

phase numeric
procedure p1 count, entry checked, clauses [1 count.f1]

function count.f1 of p1
  b0(p):
    check is[pair] p
    old = car p
    set = set-car! p, 0
    check is[number] old
    square = * old, old
    cube = * square, old
    return cube

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: function count.f1
; not: guard
; check: set-car! p, 0
; check: guard is[fixnum] old
; check: guard fx*fits? old, old
; check: function count.f2
; not: set-car!
; check: check is[number] old
; not: set-car!
