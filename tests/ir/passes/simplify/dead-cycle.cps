;; A counter that only feeds itself is not needed.
; pass: simplify

procedure p1 spin, entry checked, clauses [0 spin.f1]

function spin.f1 of p1
  b0():
    jump b1(0)
  b1(turns):
    more = + turns, 1
    jump b1(more)

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: b1():
; next: jump b1()
