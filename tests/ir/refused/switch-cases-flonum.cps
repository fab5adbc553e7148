;; A case is a flonum, whose word is an address that says nothing of its value.
; refused: switch-cases

phase numeric

function top-level
  b0():
    switch 1 [1.5 b1] else b1
  b1():
    unreachable
