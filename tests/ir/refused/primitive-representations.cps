;; `fl+` takes a tagged operand.
; refused: primitive-representations

phase lower

function top-level
  b0():
    x = tag-float 0.5
    sum: f64 = fl+ x, 1.5
    unreachable
