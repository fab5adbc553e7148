;; Each turn makes a closure with a value of its own, and one global cannot hold them all.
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
    jump b1()
  b1():
    limit: fixnum = elapsed-microseconds
    get = closure p1 [limit]
    escaped: list = values->list get
    jump b1()
