;; One call of `wrap` has a continuation, so `wrap` does not always return where `choose` does.
; pass: contify
; unchanged

procedure p1 choose, entry checked, clauses [1 choose.f1]
procedure p2 wrap, entry none

function choose.f1 of p1
  b0(x):
    if is[null] x then b1 else b2
  b1():
    call wrap.f2 0 then b3
  b3(ignored):
    return #f
  b2():
    tail wrap.f2 x

function wrap.f2 of p2
  b0(item):
    items = cons item, ()
    return items

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
