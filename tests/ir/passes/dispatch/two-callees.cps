;; Two procedures reach the call, so one test tells them apart. Each call gets a continuation of its
;; own.
; pass: dispatch

phase flow
procedure p1 same, entry checked, clauses [1 same.f1]
procedure p2 zero, entry checked, clauses [1 zero.f2]

function same.f1 of p1
  b0(x):
    return x

function zero.f2 of p2
  b0(x):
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

; check: b3(f):
; next: if closure-of?[p1] f
; not: closure-of?
; check: call same.f1 7
; not: closure-of?
; check: call zero.f2 7
; not: indirect
