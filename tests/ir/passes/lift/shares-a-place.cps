;; `chosen` may hold the closure or `#f`, so it cannot be replaced by the closure's variables.
; pass: lift
; unchanged

phase shape
procedure p1 walk, entry none

function walk.f1 of p1, takes closure
  b0(self, xs):
    last = captured[0] self
    if is[pair] xs then b1 else b2
  b1():
    rest = cdr xs
    tail walk.f1 self, rest
  b2():
    return last

function top-level
  b0():
    x = list->values ()
    walk = closure p1 [x]
    if is[null] x then b1 else b2
  b1():
    jump b3(walk)
  b2():
    jump b3(#f)
  b3(chosen):
    tail walk.f1 walk, ()
