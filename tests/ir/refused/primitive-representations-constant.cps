;; `fl+` takes a fixnum constant, which a double cannot hold.
; refused: primitive-representations

phase lower

function top-level
  b0():
    sum: f64 = fl+ 1, 1.5
    unreachable
