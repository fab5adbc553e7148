;; A function that declares a tagged result returns a double.
; refused: passed-representations

phase lower
procedure p1 two, entry none

function two.f1 of p1
  b0():
    sum: f64 = fl+ 0.5, 1.5
    return sum

function top-level
  b0():
    tail two.f1
