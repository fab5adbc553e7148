;; A quotient of fixnums is a fixnum if the divisor is not -1.
; pass: types

procedure p1 divide, entry checked, clauses [1 divide.f1]

function divide.f1 of p1
  b0(n):
    check is[fixnum] n
    part: exact-integer = quotient n, -3
    return part

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: part: fixnum = fx-quotient n, -3
