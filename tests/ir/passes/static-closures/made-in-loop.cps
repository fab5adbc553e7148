;; No one compares the closures that the loop makes, so they may all be one.
; pass: static-closures

phase flow
procedure p1 zero, entry checked, clauses [0 zero.f1]

function zero.f1 of p1
  b0():
    return 0

function top-level
  b0():
    jump b1(#f)
  b1(earlier):
    fresh = closure p1 []
    if is[procedure] earlier then b2 else b3
  b2():
    never: none = exit 0
    unreachable
  b3():
    jump b1(fresh)

; not: = closure
; check: jump b1(#<closure p1>)
