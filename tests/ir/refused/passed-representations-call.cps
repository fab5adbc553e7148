;; A call passes a tagged value to a function that takes a double.
; refused: passed-representations

phase lower
procedure p1 one, entry none

function one.f1 of p1
  b0(x: f64):
    return 1

function top-level
  b0():
    x = list->values ()
    tail one.f1 x
