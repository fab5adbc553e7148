;; A pair that is never written is the same at every return, so it may live across a capture.
; pass: unbox

phase shape
procedure p1 keep, entry checked, clauses [1 keep.f1]

function keep.f1 of p1
  b0(f):
    check is[procedure] f as procedure
    p = cons f, 1
    call capture f then b1
  b1(ignored):
    first = car p
    return first

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: function keep.f1
; not: cons
; check: call capture f
; not: car
