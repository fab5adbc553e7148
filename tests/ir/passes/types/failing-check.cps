;; A check that must fail stays, and what follows it goes.
; pass: types

procedure p1 first, entry checked, clauses [1 first.f1]

function first.f1 of p1
  b0(x):
    check is[vector] x
    check is[pair] x
    item = car x
    return item

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: check is[pair] x
; next: unreachable
