;; The switch is on the second parameter, of which the first argument says nothing.
; pass: ways-in
; unchanged

phase numeric
procedure p1 resume, entry none

function resume.f1 of p1
  b0(other, way):
    switch way [0 b1, 1 b2] else b3
  b1():
    return 'first
  b2():
    return 'second
  b3():
    return 'third

function top-level
  b0():
    tail resume.f1 1, 0
