;; A static closure has no captures to load.
; refused: captures

procedure p1 f, entry none

function top-level
  b0():
    x = captured[p1 0] #<closure p1>
    unreachable
