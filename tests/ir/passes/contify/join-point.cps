;; Both arms end by calling `wrap`, which becomes the block where they meet.
; pass: contify

procedure p1 choose, entry checked, clauses [1 choose.f1]
procedure p2 wrap, entry none

function choose.f1 of p1
  b0(x):
    if is[null] x then b1 else b2
  b1():
    tail wrap.f2 0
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

; check: jump b3(0)
; check: jump b3(x)
; next: b3(item):
; next: items = cons item, ()
; not: wrap
