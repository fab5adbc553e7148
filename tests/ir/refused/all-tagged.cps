;; A variable is raw before the numeric phase.
; refused: all-tagged

phase shape

function top-level
  b0():
    jump b1(0.5)
  b1(x: f64):
    unreachable
