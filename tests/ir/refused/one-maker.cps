;; Two instructions make closures of one procedure, which only later phases allow.
; refused: one-maker

procedure p1 get, entry none

function top-level
  b0():
    first = closure p1 [1]
    second = closure p1 [2]
    unreachable
