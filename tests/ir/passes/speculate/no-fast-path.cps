;; A division of fixnums has no cheaper form to guard for.
; pass: speculate
; unchanged

phase numeric
procedure p1 count, entry checked, clauses [1 count.f1]

function count.f1 of p1
  b0(start):
    check is[number] start
    jump b1(start)
  b1(i: number):
    next: number = / i, 2
    if eq? next, 100 then b2 else b3
  b2():
    return next
  b3():
    jump b1(next)

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
