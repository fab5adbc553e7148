;; Moving the pair past a call would keep its operands alive there.
; pass: sink
; unchanged

phase lower
procedure p1 wrap, entry checked, clauses [2 wrap.f1]

function wrap.f1 of p1
  b0(p, flag):
    check is[pair] p
    item = cons p, ()
    call capture #<closure p1> then b3
  b3(ignored):
    if is[false] flag then b1 else b2
  b1():
    return #f
  b2():
    set = set-car! p, 0
    return item

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
