;; The index starts below zero, so the bounds check stays.
; pass: types

procedure p1 clear, entry checked, clauses [1 clear.f1]

function clear.f1 of p1
  b0(v):
    check is[vector] v
    n = vector-length v
    jump b1(-1)
  b1(i):
    check is[real] i
    if < i, n then b2 else b3
  b2():
    check is[fixnum] i
    check fx-below? i, n as bounds "an index"
    set = vector-set! v, i, 0
    next = + i, 1
    jump b1(next)
  b3():
    return v

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: check fx-below? i, n
