;; Only `same` reaches the call, which becomes direct and passes no closure. The check stays.
; pass: direct-calls

phase flow
procedure p1 same, entry checked, clauses [1 same.f1]

function same.f1 of p1
  b0(x):
    return x

function top-level
  b0():
    f = closure p1 []
    check is[procedure] f as procedure
    call indirect+count f, 7 then b1
  b1(result):
    never: none = exit result
    unreachable

; check: check is[procedure] f
; next: call same.f1 7 then b1
