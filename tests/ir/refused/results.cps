;; A function that declares one result returns two.
; refused: results

phase shape
procedure p1 both, entry none

function both.f1 of p1
  b0():
    return 1, 2

function top-level
  b0():
    tail both.f1
