;; The pass removes no check, even one that must pass.
; pass: simplify
; unchanged

procedure p1 zero, entry checked, clauses [1 zero.f1]

function zero.f1 of p1
  b0(n):
    check is[fixnum] 1
    return 0

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
