;; A check of one variable proves nothing of another.
; pass: types
; unchanged

procedure p1 both, entry checked, clauses [2 both.f1]

function both.f1 of p1
  b0(p, q):
    check is[pair] p
    first = car p
    check is[pair] q
    rest = cdr q
    return rest

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
