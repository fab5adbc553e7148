;; A failure shows a double, which its handler cannot take.
; refused: passed-representations

phase lower

function top-level
  b0():
    sum: f64 = fl+ 0.5, 1.5
    fail "a pair" sum
