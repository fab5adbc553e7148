;; The only call selects case 1, so the switch becomes a jump.
; pass: ways-in

phase numeric
procedure p1 resume, entry none

function resume.f1 of p1
  b0(way):
    switch way [0 b1, 1 b2] else b3
  b1():
    return 'first
  b2():
    return 'second
  b3():
    return 'third

function top-level
  b0():
    tail resume.f1 1

; check: b0(way):
; next: jump b2()
; not: 'first
; not: 'third
