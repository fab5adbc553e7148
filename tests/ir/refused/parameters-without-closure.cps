;; `f` takes its closure, but has no parameter for it.
; refused: parameters

procedure p1 f, entry none

function f.f1 of p1, takes closure
  b0():
    return 1

function top-level
  b0():
    tail f.f1
