;; A direct call passes two values to a function that takes one.
; refused: call-arguments

procedure p1 same, entry none

function same.f1 of p1
  b0(x):
    return x

function top-level
  b0():
    tail same.f1 1, 2
