;; A bytevector keeps only the low byte, so a load may give other than what was stored.
; pass: simplify
; unchanged

procedure p1 set-and-get, entry checked, clauses [1 set-and-get.f1]

function set-and-get.f1 of p1
  b0(items):
    check is[bytevector] items
    size = bytevector-length items
    check fx-below? 0, size as bounds "an index"
    set = bytevector-set! items, 0, 300
    item = bytevector-ref items, 0
    return item

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
