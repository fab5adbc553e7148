;; A parameter that is likely to be a flonum is guarded as one, and its product needs no test for
;; overflow.
; pass: speculate

phase numeric
procedure p1 square, entry checked, clauses [1 square.f1]

function square.f1 of p1
  b0(x ~flonum):
    check is[number] x
    y = * x, x
    return y

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: function square.f1
; check: guard is[flonum] x
; not: fits?
; check: tail square.f2 0, x
