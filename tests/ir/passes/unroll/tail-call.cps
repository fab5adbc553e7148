;; A tail call keeps no frame, so there is none to save.
; pass: unroll
; unchanged

phase shape
procedure p1 copy, entry checked, clauses [1 copy.f1]

function copy.f1 of p1
  b0(xs):
    if is[pair] xs then b1 else b2
  b1():
    rest = cdr xs
    tail copy.f1 rest
  b2():
    return ()

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
