;; `limit` has one binding, so whichever closure comes out of the global holds that value.
; pass: super-beta

phase flow
procedure p1 get, entry none

function top-level
  b0():
    limit: fixnum = elapsed-microseconds
    get = closure p1 [limit]
    set = global-set![saved] get
    jump b1()
  b1():
    stored = global-ref[saved]
    value = captured[p1 0] stored
    never: none = exit value
    unreachable

; check: = exit limit
