;; A function loads the second capture of a closure that has one.
; refused: captures

procedure p1 get, entry none

function get.f1 of p1, takes closure
  b0(self):
    x = captured[1] self
    return x

function top-level
  b0():
    get = closure p1 [1]
    tail get.f1 get
