;; A clause takes a double, which an indirect call cannot pass.
; refused: generic-clauses

phase numeric
procedure p1 one, entry checked, clauses [1 one.f1]

function one.f1 of p1
  b0(x: f64):
    return 1

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
