;; `zero` does not accept one argument, so the call must reach its entry and fail there.
; pass: dispatch
; unchanged

phase flow
procedure p1 same, entry checked, clauses [1 same.f1]
procedure p2 zero, entry checked, clauses [0 zero.f2]

function same.f1 of p1
  b0(x):
    return x

function zero.f2 of p2
  b0():
    return 0

function top-level
  b0():
    choice = list->values ()
    if is[null] choice then b1 else b2
  b1():
    jump b3(#<closure p1>)
  b2():
    jump b3(#<closure p2>)
  b3(f):
    call indirect+count f, 7 then b4
  b4(result):
    never: none = exit result
    unreachable
