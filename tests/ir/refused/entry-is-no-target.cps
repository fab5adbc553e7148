;; The entry is the head of a loop.
; refused: entry-is-no-target

function top-level
  b0():
    jump b0()
