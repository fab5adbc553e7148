;; A block ends in a switch before the numeric phase.
; refused: no-switches

phase shape

function top-level
  b0():
    switch 1 [1 b1] else b1
  b1():
    unreachable
