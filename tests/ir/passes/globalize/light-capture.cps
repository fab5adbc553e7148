;; The top level binds `limit` once and it holds no pointer, so a global takes the place of the
;; capture.
; pass: globalize

phase flow
procedure p1 get, entry checked, clauses [0 get.f1]

function get.f1 of p1, takes closure
  b0(self):
    value = captured[0] self
    return value

function top-level
  b0():
    limit: fixnum = elapsed-microseconds
    get = closure p1 [limit]
    escaped: list = values->list get
    never: none = exit 0
    unreachable

; check: value = global-ref[limit]
; check: = global-set![limit] limit
; next: get = closure p1 []
