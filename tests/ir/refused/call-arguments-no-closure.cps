;; An indirect call has no closure to call.
; refused: call-arguments

function top-level
  b0():
    tail indirect
