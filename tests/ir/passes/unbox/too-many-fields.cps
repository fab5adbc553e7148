;; The fields of so wide a record would not fit the registers, so it stays an object.
; pass: unbox
; unchanged

phase shape
record wide, fields 65

function top-level
  b0():
    r = make-record #<type wide>, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0
    first = record-ref[0] r
    return first
