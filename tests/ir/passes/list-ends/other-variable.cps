;; The check is of another value than the test.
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
    check is[pair] start
    rest = cdr start
    jump b1(rest)

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
