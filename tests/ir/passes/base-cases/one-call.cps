;; A recursion that does not branch out has only one leaf.
; pass: base-cases
; unchanged

phase shape
procedure p1 walk, entry checked, clauses [1 walk.f1]

function walk.f1 of p1
  b0(tree):
    if is[pair] tree then b1 else b2
  b1():
    left = car tree
    call walk.f1 left then b3
  b2():
    return tree
  b3(copied):
    right = cdr tree
    jump b4(right)
  b4(other):
    copy = cons copied, other
    return copy

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
