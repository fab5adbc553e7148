;; A load gives what the store before it put there.
; pass: simplify

procedure p1 set-and-get, entry checked, clauses [1 set-and-get.f1]

function set-and-get.f1 of p1
  b0(items):
    check is[vector] items
    size = vector-length items
    check fx-below? 0, size as bounds "an index"
    set = vector-set! items, 0, 300
    item = vector-ref items, 0
    return item

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: vector-set! items, 0, 300
; next: return 300
