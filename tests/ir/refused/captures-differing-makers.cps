;; Two closures of one procedure have different numbers of captures.
; refused: captures

phase flow
procedure p1 get, entry none

function top-level
  b0():
    short = closure p1 [1]
    long = closure p1 [1, 2]
    unreachable
