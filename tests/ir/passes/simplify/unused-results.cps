;; A small vector that nothing uses goes. The check stays, though its operand has no other use.
; pass: simplify

procedure p1 zero, entry checked, clauses [1 zero.f1]

function zero.f1 of p1
  b0(n):
    check is[fixnum] n
    cells = make-vector 8, 0
    return 0

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: check is[fixnum] n
; next: return 0
