;; A function that returns a tagged value ends by calling one that returns a double.
; refused: results

phase numeric
procedure p1 half, entry none

function half.f1 of p1, returns [f64]
  b0():
    return 0.5

function top-level
  b0():
    tail half.f1
