;; A closure captures one that a later instruction makes, since no `and` joins the two.
; refused: in-scope

procedure p1 even, entry none
procedure p2 odd, entry none

function top-level
  b0():
    even = closure p1 [odd]
    odd = closure p2 [even]
    unreachable
