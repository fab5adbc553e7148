;; A sum that starts as an exact zero has its first turn copied out, so that the loop itself sees
;; only flonums.
; pass: first-turn

phase shape
procedure p1 grow, entry checked, clauses [0 grow.f1]

function grow.f1 of p1
  b0():
    jump b1(0)
  b1(sum: number ~either):
    next: number = + sum, 1.5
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

; check: jump b1(0)
; check: = + sum
; check: b4(sum
; next: = + sum
