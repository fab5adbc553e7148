;; The first turn stores before it checks, so the check may not fail any sooner.
; pass: first-turn
; unchanged

phase shape
procedure p1 repeat, entry checked, clauses [2 repeat.f1]

function repeat.f1 of p1
  b0(f, start):
    jump b1(start)
  b1(x):
    set = global-set![seen] x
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
