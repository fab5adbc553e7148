;; `make-record` takes any number of fields, but needs its type.
; refused: operand-count

record unit, fields 0

function top-level
  b0():
    r = make-record
    unreachable
