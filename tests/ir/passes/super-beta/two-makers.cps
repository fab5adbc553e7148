;; The stored closure comes from a second maker, with another value.
; pass: super-beta
; unchanged

phase flow
procedure p1 get, entry none

function top-level
  b0():
    limit: fixnum = elapsed-microseconds
    get = closure p1 [limit]
    other = closure p1 [0]
    set = global-set![saved] other
    jump b1()
  b1():
    stored = global-ref[saved]
    value = captured[p1 0] stored
    never: none = exit value
    unreachable
