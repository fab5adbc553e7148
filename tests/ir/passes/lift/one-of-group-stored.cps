;; `pong` is stored, and it holds `ping`, so both must exist.
; pass: lift
; unchanged

phase shape
procedure p1 ping, entry none
procedure p2 pong, entry none

function ping.f1 of p1, takes closure
  b0(self):
    other = captured[0] self
    tail pong.f2 other

function pong.f2 of p2, takes closure
  b0(self):
    other = captured[0] self
    value = captured[1] self
    if is[null] value then b1 else b2
  b1():
    tail ping.f1 other
  b2():
    return value

function top-level
  b0():
    x = list->values ()
    ping = closure p1 [pong]
    and pong = closure p2 [ping, x]
    kept = cons pong, ()
    tail ping.f1 ping
