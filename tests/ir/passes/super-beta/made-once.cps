;; The closure is made outside any loop, so the load reads the variable itself.
; pass: super-beta

phase flow
procedure p1 get, entry none

function top-level
  b0():
    limit: fixnum = elapsed-microseconds
    get = closure p1 [limit]
    jump b1(#f)
  b1(earlier):
    if is[procedure] earlier then b2 else b3
  b2():
    value = captured[p1 0] earlier
    total = + value, limit
    never: none = exit total
    unreachable
  b3():
    jump b1(get)

; check: total = + limit, limit
