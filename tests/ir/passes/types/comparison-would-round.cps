;; A large fixnum would be rounded by the conversion, and comparisons are exact.
; pass: types
; unchanged

procedure p1 below?, entry checked, clauses [2 below?.f1]

function below?.f1 of p1
  b0(x, n):
    check is[flonum] x
    check is[fixnum] n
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
