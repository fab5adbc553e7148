;; The counters grow by different steps.
; pass: induction
; unchanged

phase numeric
procedure p1 count, entry checked, clauses [0 count.f1]

function count.f1 of p1
  b0():
    jump b1(0, 1)
  b1(i: fixnum, line: fixnum):
    if fx< i, 100 then b2 else b3
  b2():
    next: fixnum = fx+ i, 1
    next-line: fixnum = fx+ line, 2
    jump b1(next, next-line)
  b3():
    return line

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
