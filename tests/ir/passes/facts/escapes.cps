;; Unknown code may pass `first` anything, so nothing is known of its parameter.
; pass: facts
; unchanged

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
    escaped: list = values->list #<closure p1>
    tail indirect+count #<closure p1>, ()
