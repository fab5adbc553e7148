;; A continuation may run the rest of the top level again, and so bind `limit` twice.
; pass: globalize
; unchanged

phase flow
procedure p1 get, entry checked, clauses [0 get.f1]

function get.f1 of p1, takes closure
  b0(self):
    value = captured[0] self
    return value

function top-level
  b0():
    receiver = list->values ()
    check is[procedure] receiver as procedure
    call capture receiver then b1
  b1(ignored):
    limit: fixnum = elapsed-microseconds
    get = closure p1 [limit]
    escaped: list = values->list get
    never: none = exit 0
    unreachable
