;; The store comes after the load, but before that of the next turn.
; pass: simplify

procedure p1 repeat, entry checked, clauses [2 repeat.f1]

function repeat.f1 of p1
  b0(p, q):
    check is[pair] p
    check is[pair] q
    before = car p
    jump b1()
  b1():
    again = car p
    set = set-car! q, before
    if eq? again, q then b2 else b1
  b2():
    return again

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: b1():
; next: again = car p
