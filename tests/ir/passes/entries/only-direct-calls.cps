;; Every call of `same` is direct, so its closure needs no code pointer.
; pass: entries

phase flow
procedure p1 same, entry checked, clauses [1 same.f1]

function same.f1 of p1, takes closure
  b0(self, x):
    return x

function top-level
  b0():
    f = closure p1 []
    call same.f1 f, 7 then b1
  b1(result):
    never: none = exit result
    unreachable

; check: procedure p1 same, entry none
; not: clauses
