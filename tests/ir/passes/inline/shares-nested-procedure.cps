;; In the flow phase other code may name the nested procedure, so the copies share it.
; pass: inline

phase flow
procedure p1 both, entry checked, clauses [2 both.f1]
procedure p2 make, entry checked, clauses [1 make.f2]
procedure p3 get, entry checked, clauses [0 get.f3]

function both.f1 of p1
  b0(x, y):
    call make.f2 x then b1
  b1(first):
    call make.f2 y then b2
  b2(second):
    getters = cons first, second
    return getters

function make.f2 of p2
  b0(value):
    get = closure p3 [value]
    return get

function get.f3 of p3, takes closure
  b0(self):
    value = captured[0] self
    return value

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: function both.f1
; next: b0(x, y):
; next: = closure p3 [x]
; next: = closure p3 [y]
