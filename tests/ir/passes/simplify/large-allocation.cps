;; Making a large vector may exhaust the heap, so it stays though nothing uses it.
; pass: simplify
; unchanged

procedure p1 zero, entry checked, clauses [1 zero.f1]

function zero.f1 of p1
  b0(n):
    check is[fixnum] n
    cells = make-vector 1000000, 0
    return 0

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
