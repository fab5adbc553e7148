;; A shift would round a negative dividend down, and not towards zero.
; pass: types
; unchanged

procedure p1 quarter, entry checked, clauses [1 quarter.f1]

function quarter.f1 of p1
  b0(n):
    check is[fixnum] n
    check fx<= -1, n as domain "a count"
    part: fixnum = fx-quotient n, 4
    return part

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
