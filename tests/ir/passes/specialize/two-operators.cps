;; Each call passes `twice` a known procedure that it calls, so the calls get separate copies.
; pass: specialize

procedure p1 twice, entry none
procedure p2 same, entry checked, clauses [1 same.f2]
procedure p3 zero, entry checked, clauses [1 zero.f3]

function twice.f1 of p1
  b0(f, x):
    call indirect+count f, x then b1
  b1(once):
    tail indirect+count f, once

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

; check: call twice.f4 #<closure p2>, 1
; check: call twice.f5 #<closure p3>, 2
