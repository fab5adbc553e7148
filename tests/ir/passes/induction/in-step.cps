;; `line` starts one above `i` and both grow by one, so it is worked out from `i`.
; pass: induction

phase numeric
procedure p1 count, entry checked, clauses [0 count.f1]

function count.f1 of p1
  b0():
    jump b1(0, 1)
  b1(i: fixnum, line: fixnum):
    if fx< i, 100 then b2 else b3
  b2():
    next: fixnum = fx+ i, 1
    next-line: fixnum = fx+ line, 1
    jump b1(next, next-line)
  b3():
    return line

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: b1(i: fixnum, line
; next: = fx+ i, 1
; next: if fx< i, 100
