;; The call has a continuation, so it needs a frame.
; pass: loops
; unchanged

procedure p1 follow, entry none

function follow.f1 of p1, takes closure
  b0(self):
    next = captured[0] self
    if is[procedure] next then b1 else b2
  b1():
    call follow.f1 next then b3
  b3(inner):
    wrapped = cons inner, ()
    return wrapped
  b2():
    return next

function top-level
  b0():
    jump b1(#f)
  b1(last):
    link = closure p1 [last]
    if is[false] last then b2 else b3
  b2():
    jump b1(link)
  b3():
    tail follow.f1 link
