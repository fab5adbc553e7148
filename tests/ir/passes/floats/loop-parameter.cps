;; A computed double comes round to `last`, which then holds it untagged.
; pass: floats

phase numeric
procedure p1 wait, entry checked, clauses [0 wait.f1]

function wait.f1 of p1
  b0():
    jump b1(0.5)
  b1(last: flonum):
    now: flonum = current-second
    if fl< now, 99.5 then b2 else b3
  b2():
    jump b1(now)
  b3():
    return last

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; not: returns
; check: b1(last: f64):
