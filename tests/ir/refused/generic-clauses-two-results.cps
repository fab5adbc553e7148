;; A clause returns two values, and an indirect call takes one.
; refused: generic-clauses

phase shape
procedure p1 both, entry checked, clauses [0 both.f1]

function both.f1 of p1, returns [tagged, tagged]
  b0():
    return 1, 2

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
