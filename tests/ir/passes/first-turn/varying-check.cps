;; The check is of the loop's own parameter.
; pass: first-turn
; unchanged

phase shape
procedure p1 repeat, entry checked, clauses [2 repeat.f1]

function repeat.f1 of p1
  b0(f, start):
    jump b1(start)
  b1(x):
    tally 1
    check is[procedure] x as procedure
    call indirect+count x, f then b2
  b2(next):
    jump b1(next)

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
