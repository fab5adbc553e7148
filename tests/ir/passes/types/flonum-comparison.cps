;; A character's code converts to a double exactly, so the comparison is one of doubles.
; pass: types

procedure p1 below?, entry checked, clauses [2 below?.f1]

function below?.f1 of p1
  b0(x, c):
    check is[flonum] x
    check is[char] c
    n: fixnum = char->fixnum c
    if < x, n then b1 else b2
  b1():
    return #t
  b2():
    return #f

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: = fixnum->flonum n
; next: if fl< x, v
