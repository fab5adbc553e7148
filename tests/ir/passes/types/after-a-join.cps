;; Both arms lead to the check, so the branch proves nothing there.
; pass: types
; unchanged

procedure p1 first, entry checked, clauses [1 first.f1]

function first.f1 of p1
  b0(x):
    if is[pair] x then b1 else b2
  b1():
    check is[pair] x
    item = car x
    return item
  b2():
    jump b1()

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
