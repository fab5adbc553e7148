;; The top level tests for a closure that `make` made, which only later phases allow.
; refused: lexical-scope

procedure p2 get, entry none
procedure p1 make, entry none

function make.f1 of p1
  b0():
    get = closure p2 [1]
    return get

function top-level
  b0():
    call make.f1 then b1
  b1(get):
    if closure-of?[p2] get then b2 else b2
  b2():
    unreachable
