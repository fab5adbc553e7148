;; A fixnum that is less than another has room for one more.
; pass: types

procedure p1 next, entry checked, clauses [2 next.f1]

function next.f1 of p1
  b0(i, n):
    check is[fixnum] i
    check is[fixnum] n
    if fx< i, n then b1 else b2
  b1():
    sum: exact-integer = + i, 1
    return sum
  b2():
    return n

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: sum: fixnum = fx+ i, 1
