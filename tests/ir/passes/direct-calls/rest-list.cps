;; The caller builds the rest list that the entry would have built.
; pass: direct-calls

phase flow
procedure p1 others, entry checked, clauses [1 rest others.f1]

function others.f1 of p1
  b0(first, more):
    return more

function top-level
  b0():
    call indirect+count #<closure p1>, 1, 2, 3 then b1
  b1(result):
    never: none = exit result
    unreachable

; check: = cons 3, ()
; next: = cons 2, v
; next: call others.f1 1, v
