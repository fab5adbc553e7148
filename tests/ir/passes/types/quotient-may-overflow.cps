;; The least fixnum divided by -1 is a bignum.
; pass: types
; unchanged

procedure p1 divide, entry checked, clauses [1 divide.f1]

function divide.f1 of p1
  b0(n):
    check is[fixnum] n
    part: exact-integer = quotient n, -1
    return part

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
