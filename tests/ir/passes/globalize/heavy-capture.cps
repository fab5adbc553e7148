;; A global would keep the list alive for ever.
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
    limit: list = command-line
    get = closure p1 [limit]
    escaped: list = values->list get
    never: none = exit 0
    unreachable
