;; A check lies between two of the tests, and a switch would skip it.
; pass: switches
; unchanged

phase lower
procedure p1 small?, entry checked, clauses [2 small?.f1]

function small?.f1 of p1
  b0(x, y):
    if eq? x, 1 then b6 else b1
  b1():
    if eq? x, 2 then b6 else b2
  b2():
    check is[fixnum] x
    if eq? 3, x then b6 else b3
  b3():
    if eq? x, 1 then b7 else b4
  b4():
    if eq? x, 'four then b6 else b5
  b5():
    if eq? x, 5 then b6 else b7
  b6():
    return #t
  b7():
    return #f

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
