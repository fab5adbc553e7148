;; `cons` has one operand.
; refused: operand-count

function top-level
  b0():
    p = cons 1
    unreachable
