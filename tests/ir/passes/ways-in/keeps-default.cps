;; A second call selects no case, so the default stays.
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
    call resume.f1 1 then b1
  b1(ignored):
    tail resume.f1 2

; check: switch way [1 b2] else b3
