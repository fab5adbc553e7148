;; The program captures no continuation, so the call returns once and a written box may live across
;; it.
; pass: unbox

phase shape
procedure p1 count, entry checked, clauses [1 count.f1]

function count.f1 of p1
  b0(f):
    check is[procedure] f as procedure
    total = box 0
    call indirect+count f then b1
  b1(ignored):
    old = box-ref total
    new = + old, 1
    set = box-set! total, new
    return new

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: function count.f1
; not: box
; check: call indirect+count f
; not: box
