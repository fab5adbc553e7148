;; Five variables would cost more to pass than the closure costs to open.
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
    walk = closure p1 [x, 1, 2, 3, 4]
    tail walk.f1 walk, ()
