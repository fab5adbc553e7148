;; The program captures a continuation, so the unknown callee may do so too and return twice.
; pass: unbox
; unchanged

phase shape
procedure p1 count, entry checked, clauses [1 count.f1]

function count.f1 of p1
  b0(f):
    check is[procedure] f as procedure
    total = box 0
    call indirect+count f then b1
  b1(ignored):
    old = box-ref total
    new = + old, 1
    set = box-set! total, new
    return new

function top-level
  b0():
    call capture #<closure p1> then b1
  b1(result):
    never: none = exit result
    unreachable
