;; A conversion is an instruction before the lower phase.
; refused: no-conversions

phase numeric

function top-level
  b0():
    x = tag-float 0.5
    unreachable
