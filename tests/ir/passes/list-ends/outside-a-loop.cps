;; The run in the numeric phase also takes a test that runs once.
; pass: list-ends

phase numeric
procedure p1 rest, entry checked, clauses [1 rest.f1]

function rest.f1 of p1
  b0(xs):
    if is[null] xs then b1 else b2
  b1():
    return #f
  b2():
    check is[pair] xs
    more = cdr xs
    return more

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: if is[pair] xs then b2 else b4
; check: guard is[null] xs then b1 else b3
