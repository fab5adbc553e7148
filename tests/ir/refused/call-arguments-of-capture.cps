;; `capture` passes only the continuation, which it adds itself.
; refused: call-arguments

function top-level
  b0():
    f = global-ref[f]
    tail capture f, 1
