;; No clause accepts two arguments, so the call stays indirect and fails as it did.
; pass: direct-calls
; unchanged

phase flow
procedure p1 same, entry checked, clauses [1 same.f1]

function same.f1 of p1
  b0(x):
    return x

function top-level
  b0():
    f = closure p1 []
    check is[procedure] f as procedure
    call indirect+count f, 7, 8 then b1
  b1(result):
    never: none = exit result
    unreachable
