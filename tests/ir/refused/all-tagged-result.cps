;; A result is raw before the numeric phase.
; refused: all-tagged

phase shape

function top-level.f1, returns [f64]
  b0():
    return 0.5

function top-level
  b0():
    call top-level.f1 then b1
  b1(x: f64):
    unreachable
