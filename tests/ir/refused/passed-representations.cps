;; A jump passes a double to a tagged parameter.
; refused: passed-representations

phase lower

function top-level
  b0():
    sum: f64 = fl+ 0.5, 1.5
    jump b1(sum)
  b1(x):
    unreachable
