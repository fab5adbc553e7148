;; A pure operation is reused where it dominates.
; pass: simplify

procedure p1 twice, entry checked, clauses [1 twice.f1]

function twice.f1 of p1
  b0(c):
    check is[char] c
    first = char->fixnum c
    second = char->fixnum c
    both = cons first, second
    return both

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: both = cons first, first
