;; The loop stores to the global, so no load is a repeat.
; pass: first-turn
; unchanged

phase shape
procedure p1 walk, entry checked, clauses [1 walk.f1]

function walk.f1 of p1
  b0(start):
    jump b1(start)
  b1(xs):
    table = global-ref[table]
    check is[vector] table
    if is[pair] xs then b2 else b3
  b2():
    rest = cdr xs
    set = global-set![table] rest
    jump b1(rest)
  b3():
    return xs

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
