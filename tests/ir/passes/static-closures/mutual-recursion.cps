;; Two closures capture only each other, so both become static and their loads go.
; pass: static-closures

phase flow
procedure p1 ping, entry checked, clauses [0 ping.f1]
procedure p2 pong, entry checked, clauses [0 pong.f2]

function ping.f1 of p1, takes closure
  b0(self):
    other = captured[0] self
    return other

function pong.f2 of p2, takes closure
  b0(self):
    other = captured[0] self
    return other

function top-level
  b0():
    ping = closure p1 [pong]
    and pong = closure p2 [ping]
    escaped: list = values->list ping
    never: none = exit 0
    unreachable

; not: captured
; check: return #<closure p2>
; not: captured
; check: return #<closure p1>
; not: = closure
; check: values->list #<closure p1>
