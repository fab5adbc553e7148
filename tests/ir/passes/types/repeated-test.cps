;; A comparison that has held holds again.
; pass: types

procedure p1 less?, entry checked, clauses [2 less?.f1]

function less?.f1 of p1
  b0(x, y):
    check is[real] x
    check is[real] y
    if < x, y then b1 else b3
  b1():
    if < x, y then b2 else b3
  b2():
    return #t
  b3():
    return #f

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: b1():
; next: jump b2()
