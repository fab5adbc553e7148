;; A failure shows three values, and its handler takes only two.
; refused: operand-count

function top-level
  b0():
    fail "a pair" 1, 2, 3
