;; The recursive call is seldom made.
; pass: unroll
; unchanged

phase shape
procedure p1 copy, entry checked, clauses [1 copy.f1]

function copy.f1 of p1
  b0(xs):
    if is[pair] xs then b1 else b2
  b1(): cold
    rest = cdr xs
    call copy.f1 rest then b3
  b2():
    return ()
  b3(copied):
    longer = cons 0, copied
    return longer

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
