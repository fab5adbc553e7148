;; `eqv?` is `eq?` where one operand cannot be a boxed number.
; pass: types

procedure p1 same?, entry checked, clauses [2 same?.f1]

function same?.f1 of p1
  b0(x, y):
    check is[symbol] x
    if eqv? x, y then b1 else b2
  b1():
    return #t
  b2():
    return #f

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: if eq? x, y
