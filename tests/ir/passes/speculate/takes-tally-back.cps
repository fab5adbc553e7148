;; The generic version starts the turn again, so a guard that fails after a tally takes it back.
; pass: speculate

phase numeric
procedure p1 count, entry checked, clauses [0 count.f1]

function count.f1 of p1
  b0():
    jump b1(0)
  b1(i: number):
    tally 1
    next: number = + i, 1
    jump b1(next)

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: tally 1
; next: guard fx+fits? i.0, 1 as overflow then b11 else b10
; check: b10(): cold
; next: tally -1
; check: function count.f2
; check: tally 1
