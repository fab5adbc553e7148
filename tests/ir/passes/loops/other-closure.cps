;; The call may pass another closure of the same procedure, so the load stays in the loop.
; pass: loops

procedure p1 follow, entry none

function follow.f1 of p1, takes closure
  b0(self):
    next = captured[0] self
    if is[procedure] next then b1 else b2
  b1():
    tail follow.f1 next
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

; check: function follow.f1
; next: b3(self
; next: jump b0(self
; next: b0(self
; next: next = captured[0] self
; check: jump b0(next)
