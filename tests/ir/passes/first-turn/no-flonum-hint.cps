;; Nothing suggests that the sum comes to hold flonums.
; pass: first-turn
; unchanged

phase shape
procedure p1 grow, entry checked, clauses [0 grow.f1]

function grow.f1 of p1
  b0():
    jump b1(0)
  b1(sum: number ~fixnum):
    next: number = + sum, 1
    if < next, 99 then b2 else b3
  b2():
    jump b1(next)
  b3():
    return next

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
