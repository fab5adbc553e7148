;; Nothing passes the top level anything.
; refused: parameters

function top-level
  b0(x):
    unreachable
