;; A tail call of a function by itself becomes a jump, and the load of its capture leaves the loop.
; pass: loops

procedure p1 walk, entry none

function walk.f1 of p1, takes closure
  b0(self: procedure, xs):
    end = captured[0] self
    if is[pair] xs then b1 else b2
  b1():
    rest = cdr xs
    tail walk.f1 self, rest
  b2():
    return end

function top-level
  b0():
    walk = closure p1 [1]
    tail walk.f1 walk, ()

; check: function walk.f1
; next: b3(self: procedure, xs.4):
; next: end = captured[0] self
; next: jump b0(xs.4)
; check: rest = cdr xs.1
; next: jump b0(rest)
