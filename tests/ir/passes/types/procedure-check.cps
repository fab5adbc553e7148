;; A check proves a later check of the same operator.
; pass: types

procedure p1 run, entry checked, clauses [1 run.f1]

function run.f1 of p1
  b0(f):
    check is[procedure] f
    check is[procedure] f as procedure
    tail indirect+count f

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: check is[procedure] f
; next: tail indirect+count f
