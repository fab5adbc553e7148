;; A function returns two values before the shape phase.
; refused: one-result

phase flow
procedure p1 both, entry none

function both.f1 of p1, returns [tagged, tagged]
  b0():
    return 1, 2

function top-level
  b0():
    call both.f1 then b1
  b1(x, y):
    unreachable
