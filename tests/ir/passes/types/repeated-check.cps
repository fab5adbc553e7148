;; The first check proves the second.
; pass: types

procedure p1 both, entry checked, clauses [2 both.f1]

function both.f1 of p1
  b0(p, q):
    check is[pair] p
    first = car p
    check is[pair] p
    rest = cdr p
    return rest

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: check is[pair] p
; not: check
