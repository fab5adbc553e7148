;; Only tail calls from `parity` reach `even` and `odd`, so both become its blocks.
; pass: contify

procedure p1 parity, entry checked, clauses [1 parity.f1]
procedure p2 even, entry none
procedure p3 odd, entry none

function parity.f1 of p1
  b0(xs):
    tail even.f2 xs

function even.f2 of p2
  b0(xs):
    if is[pair] xs then b1 else b2
  b1():
    rest = cdr xs
    tail odd.f3 rest
  b2():
    return #t

function odd.f3 of p3
  b0(xs):
    if is[pair] xs then b1 else b2
  b1():
    rest = cdr xs
    tail even.f2 rest
  b2():
    return #f

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: function parity.f1
; check: jump b1(xs
; check: jump b3(rest
; check: jump b1(rest
; not: tail
; not: even
; not: odd
