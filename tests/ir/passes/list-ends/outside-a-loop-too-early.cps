;; The run in the shape phase leaves a test that runs once, since a later analysis may remove its
;; check.
; pass: list-ends
; unchanged

phase shape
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
