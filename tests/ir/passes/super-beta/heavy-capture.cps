;; The list is dead in `b1` but for the closure, and reading it there would keep it alive for
;; longer.
; pass: super-beta
; unchanged

phase flow
procedure p1 get, entry none

function top-level
  b0():
    limit: list = command-line
    get = closure p1 [limit]
    set = global-set![saved] get
    jump b1()
  b1():
    stored = global-ref[saved]
    value = captured[p1 0] stored
    never: none = exit value
    unreachable
