;; `twice` only stores the procedure, so a copy would make no call direct.
; pass: specialize
; unchanged

procedure p1 twice, entry none
procedure p2 same, entry checked, clauses [1 same.f2]
procedure p3 zero, entry checked, clauses [1 zero.f3]

function twice.f1 of p1
  b0(f, x):
    both = cons f, f
    return both

function same.f2 of p2
  b0(x):
    return x

function zero.f3 of p3
  b0(x):
    return 0

function top-level
  b0():
    call twice.f1 #<closure p2>, 1 then b1
  b1(first):
    call twice.f1 #<closure p3>, 2 then b2
  b2(second):
    never: none = exit second
    unreachable
