;; A parameter that is passed only `x` and itself is `x`.
; pass: simplify

procedure p1 last, entry checked, clauses [2 last.f1]

function last.f1 of p1
  b0(start, x):
    jump b1(start, x)
  b1(xs, result):
    if is[pair] xs then b2 else b3
  b2():
    rest = cdr xs
    jump b1(rest, result)
  b3():
    return result

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: jump b1(start)
; next: b1(xs):
; check: return x
