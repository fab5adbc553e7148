;; The arm uses the flag, which a jump past its block would leave unbound.
; pass: simplify

procedure p1 pick, entry checked, clauses [2 pick.f1]

function pick.f1 of p1
  b0(x, y):
    if is[null] x then b1 else b2
  b1():
    set = global-set![seen] x
    jump b3(#f)
  b2():
    jump b3(y)
  b3(flag):
    tally 1
    if is[false] flag then b4 else b5
  b4():
    flags = cons flag, ()
    return flags
  b5():
    return 'yes

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: global-set![seen] x
; next: jump b3(#f)
; check: if is[false] flag
