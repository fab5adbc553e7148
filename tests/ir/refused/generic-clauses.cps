;; A clause declares two arguments, and its function takes one.
; refused: generic-clauses

procedure p1 same, entry checked, clauses [2 same.f1]

function same.f1 of p1
  b0(x):
    return x

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
