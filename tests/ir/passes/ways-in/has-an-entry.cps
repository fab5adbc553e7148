;; An indirect call may select any case.
; pass: ways-in
; unchanged

phase numeric
procedure p1 resume, entry checked, clauses [1 resume.f1]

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
    escaped: list = values->list #<closure p1>
    tail resume.f1 1
