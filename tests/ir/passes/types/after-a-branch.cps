;; The branch proves the check in the arm where its test holds.
; pass: types

procedure p1 first, entry checked, clauses [1 first.f1]

function first.f1 of p1
  b0(x):
    if is[pair] x then b1 else b2
  b1():
    check is[pair] x
    item = car x
    return item
  b2():
    return #f

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: b1():
; next: item = car x
