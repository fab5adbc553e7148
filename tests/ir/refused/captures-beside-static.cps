;; The static closure of `f` lacks the capture that its other closure has.
; refused: captures

procedure p1 f, entry none

function top-level
  b0():
    f = closure p1 [1]
    both = cons f, #<closure p1>
    unreachable
