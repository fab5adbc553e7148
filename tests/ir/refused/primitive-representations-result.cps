;; The double that `fl+` gives is bound to a tagged variable.
; refused: primitive-representations

phase lower

function top-level
  b0():
    sum = fl+ 0.5, 1.5
    unreachable
