;; `pong` captures an unknown value, and `ping` captures `pong`, so neither is static.
; pass: static-closures
; unchanged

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
    x = list->values ()
    ping = closure p1 [pong]
    and pong = closure p2 [x]
    escaped: list = values->list ping
    never: none = exit 0
    unreachable
