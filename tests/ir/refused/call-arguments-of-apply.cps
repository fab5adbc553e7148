;; `apply` has no list to spread.
; refused: call-arguments

function top-level
  b0():
    f = global-ref[f]
    tail apply f
