;; A loop with a call is not copied, but the check that it starts with is. The copied tally counts
;; only if that check fails, so it is taken back.
; pass: first-turn

phase shape
procedure p1 repeat, entry checked, clauses [2 repeat.f1]

function repeat.f1 of p1
  b0(f, start):
    jump b1(start)
  b1(x):
    tally 1
    check is[procedure] f as procedure
    call indirect+count f, x then b2
  b2(next):
    jump b1(next)

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: b0(f, start):
; next: tally 1
; next: check is[procedure] f
; next: tally -1
; next: jump b1(start)
; next: b1(x):
; next: tally 1
