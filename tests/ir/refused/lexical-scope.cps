;; The top level opens a closure that `make` made, which only later phases allow.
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
    x = captured[p2 0] get
    unreachable
