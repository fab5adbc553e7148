;; The entry needs the count to build the rest list.
; pass: arity-checks
; unchanged

phase flow
procedure p1 same, entry checked, clauses [1 rest same.f1]

function same.f1 of p1
  b0(x, more):
    return x

function top-level
  b0():
    f = closure p1 []
    call indirect+count f, 7 then b1
  b1(result):
    never: none = exit result
    unreachable
