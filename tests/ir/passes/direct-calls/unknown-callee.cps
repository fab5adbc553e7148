;; An unknown procedure may reach the call as well as `same`.
; pass: direct-calls
; unchanged

phase flow
procedure p1 same, entry checked, clauses [1 same.f1]

function same.f1 of p1
  b0(x):
    return x

function top-level
  b0():
    other = list->values ()
    if is[null] other then b2 else b3
  b2():
    jump b4(#<closure p1>)
  b3():
    jump b4(other)
  b4(f):
    check is[procedure] f as procedure
    call indirect+count f, 7 then b1
  b1(result):
    never: none = exit result
    unreachable
