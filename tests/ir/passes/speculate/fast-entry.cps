;; A caller that has made the guard goes to the fast entry. The procedure's own entry makes the
;; guard for all others.
; pass: speculate

phase numeric
procedure p1 count-down, entry checked, clauses [1 count-down.f1]

function count-down.f1 of p1
  b0(n):
    check is[number] n
    if eq? n, 0 then b1 else b2
  b1():
    return 0
  b2():
    less = - n, 1
    tail count-down.f1 less

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: function count-down.f1
; check: guard is[fixnum] n
; check: tail count-down.f2 n
; check: function count-down.f2
; next: b0(n: fixnum):
; check: guard is[fixnum] less
; check: tail count-down.f2 less
