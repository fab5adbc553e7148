;; Only constants come round to `last`, so holding it untagged would save nothing.
; pass: floats
; unchanged

phase numeric
procedure p1 wait, entry checked, clauses [0 wait.f1]

function wait.f1 of p1
  b0():
    jump b1(0.5)
  b1(last: flonum):
    now: flonum = current-second
    if fl< now, 99.5 then b2 else b3
  b2():
    jump b1(1.5)
  b3():
    return last

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
