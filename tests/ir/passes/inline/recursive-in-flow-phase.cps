;; The inliner of the flow phase also leaves a function that calls itself.
; pass: inline
; unchanged

phase flow
procedure p1 second, entry checked, clauses [1 second.f1]
procedure p2 rest, entry none

function second.f1 of p1
  b0(xs):
    call rest.f2 xs then b1
  b1(more):
    tail rest.f2 more

function rest.f2 of p2
  b0(p):
    check is[pair] p
    after = cdr p
    tail rest.f2 after

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
