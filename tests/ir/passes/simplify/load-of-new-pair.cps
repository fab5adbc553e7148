;; A load from a new pair gives what was put there, and the pair and the jump are then not needed.
; pass: simplify

procedure p1 same, entry checked, clauses [1 same.f1]

function same.f1 of p1
  b0(x):
    p = cons x, 1
    y = car p
    jump b1(y)
  b1(z):
    return z

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: b0(x):
; next: return x
