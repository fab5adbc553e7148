;; `walk` calls itself twice, so its test for a leaf moves to each call, and the rest knows that it
;; has a pair.
; pass: base-cases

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
    call walk.f1 right then b4
  b4(other):
    copy = cons copied, other
    return copy

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: function walk.f1
; check: tail walk.f2 tree
; check: function walk.f2
; next: : pair):
; not: walk.f1
; check: if is[pair]
; not: walk.f1
; check: call walk.f2
; not: walk.f1
; check: call walk.f2
; not: walk.f1
