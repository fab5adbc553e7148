;; A known flonum is untagged once, ahead of the loop, and a double is tagged only on the way out.
; pass: represent

phase numeric
procedure p1 grow, entry none

function grow.f1 of p1
  b0(step: flonum):
    jump b1(0.5)
  b1(sum: f64):
    next: flonum = fl+ sum, step
    if fl< next, step then b2 else b3
  b2():
    jump b1(next)
  b3():
    return next

function top-level
  b0():
    tail grow.f1 1.5

; check: phase lower
; check: : f64 = untag-float step
; next: jump b1(0.5)
; not: tag-float
; check: b3():
; next: = tag-float next
; next: return next
