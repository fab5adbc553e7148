;; The only caller passes the empty list, so the arm for a pair is never reached.
; pass: facts

phase flow
procedure p1 first, entry checked, clauses [1 first.f1]

function first.f1 of p1
  b0(xs):
    if is[pair] xs then b1 else b2
  b1():
    x = car xs
    return x
  b2():
    return #f

function top-level
  b0():
    tail indirect+count #<closure p1>, ()

; check: b0(xs: null):
; check: b1():
; next: unreachable
; next: b2():
; next: return #f
