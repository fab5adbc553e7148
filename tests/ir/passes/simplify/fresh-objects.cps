;; Two pairs with the same contents are still two pairs.
; pass: simplify
; unchanged

procedure p1 twice, entry checked, clauses [1 twice.f1]

function twice.f1 of p1
  b0(c):
    check is[char] c
    first = cons c, c
    second = cons c, c
    both = cons first, second
    return both

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
