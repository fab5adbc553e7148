;; The jump that passes `#f` goes straight to the arm that it selects, and carries the tally of the
;; block that it skips.
; pass: simplify

procedure p1 pick, entry checked, clauses [2 pick.f1]

function pick.f1 of p1
  b0(x, y):
    if is[null] x then b1 else b2
  b1():
    set = global-set![seen] x
    jump b3(#f)
  b2():
    jump b3(y)
  b3(flag):
    tally 1
    if is[false] flag then b4 else b5
  b4():
    return 'no
  b5():
    return 'yes

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: global-set![seen] x
; next: tally 1
; next: return 'no
; check: tally 1
; next: if is[false] y
