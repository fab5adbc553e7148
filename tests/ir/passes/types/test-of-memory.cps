;; `string-less?` reads strings that may have changed, so its outcome is not remembered.
; pass: types
; unchanged

procedure p1 less?, entry checked, clauses [2 less?.f1]

function less?.f1 of p1
  b0(x, y):
    check is[string] x
    check is[string] y
    if string-less? x, y then b1 else b3
  b1():
    copied: unspecified = string-copy! x, 0, y, 0, 0
    if string-less? x, y then b2 else b3
  b2():
    return #t
  b3():
    return #f

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
