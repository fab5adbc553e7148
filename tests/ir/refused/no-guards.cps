;; A branch is a guard before the shape phase.
; refused: no-guards

phase flow

function top-level
  b0():
    guard is[fixnum] 1 as type then b1 else b1
  b1():
    unreachable
