;; A record that was just made passes the check for its own type.
; pass: types

record point, fields 1
record size, fields 1
procedure p1 wrap, entry checked, clauses [1 wrap.f1]

function wrap.f1 of p1
  b0(x):
    p: record = make-record #<type point>, x
    check record? p, #<type point>
    return p

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: make-record
; next: return p
