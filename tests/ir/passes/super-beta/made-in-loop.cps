;; The closure comes from the turn before, when `limit` had another value.
; pass: super-beta
; unchanged

phase flow
procedure p1 get, entry none

function top-level
  b0():
    jump b1(#f)
  b1(earlier):
    limit: fixnum = elapsed-microseconds
    get = closure p1 [limit]
    if is[procedure] earlier then b2 else b3
  b2():
    value = captured[p1 0] earlier
    total = + value, limit
    never: none = exit total
    unreachable
  b3():
    jump b1(get)
