;; One value is never wrapped.
; refused: operand-count

function top-level
  b0():
    v = values 1
    unreachable
