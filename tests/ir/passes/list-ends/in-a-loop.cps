;; The loop tests for a pair first. A value that is no list still runs the store before its check
;; fails.
; pass: list-ends

phase shape
procedure p1 walk, entry checked, clauses [1 walk.f1]

function walk.f1 of p1
  b0(start):
    jump b1(start)
  b1(xs):
    if is[null] xs then b2 else b3
  b2():
    return #t
  b3():
    set = global-set![seen] xs
    check is[pair] xs
    rest = cdr xs
    jump b1(rest)

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: if is[pair] xs then b3 else b5
; check: guard is[null] xs then b2 else b4
; check: b4(): cold
; next: global-set![seen] xs
; next: check is[pair] xs
; next: unreachable
