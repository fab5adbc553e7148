;; The sum is folded, which settles the branch.
; pass: simplify

procedure p1 answer, entry checked, clauses [0 answer.f1]

function answer.f1 of p1
  b0():
    sum = fx+ 2, 3
    if fx< sum, 9 then b1 else b2
  b1():
    return sum
  b2():
    return #f

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: b0():
; next: return 5
; not: return
