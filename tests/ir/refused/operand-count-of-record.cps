;; A point has two fields.
; refused: operand-count

record point, fields 2

function top-level
  b0():
    p = make-record #<type point>, 1
    unreachable
