;; A call lies between the test and the check, and only branches are copied.
; pass: list-ends
; unchanged

phase shape
procedure p1 walk, entry checked, clauses [1 walk.f1]

function walk.f1 of p1
  b0(start):
    jump b1(start)
  b1(xs):
    if is[null] xs then b2 else b3
  b2():
    return #t
  b3():
    set = global-set![seen] xs
    check is[procedure] start as procedure
    call indirect+count start then b4
  b4(ignored):
    check is[pair] xs
    rest = cdr xs
    jump b1(rest)

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
