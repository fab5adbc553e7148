;; A guard that repeats another becomes a jump.
; pass: types

phase numeric
procedure p1 same, entry checked, clauses [1 same.f1]

function same.f1 of p1
  b0(x):
    guard is[fixnum] x then b1 else b3
  b1():
    guard is[fixnum] x then b2 else b3
  b2():
    return x
  b3(): cold
    return #f

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: guard is[fixnum] x then b1 else b3
; check: b1():
; next: jump b2()
