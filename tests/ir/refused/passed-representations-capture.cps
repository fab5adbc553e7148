;; A closure captures a double, which the collector would take for a tagged word.
; refused: passed-representations

phase lower
procedure p1 get, entry none

function top-level
  b0():
    sum: f64 = fl+ 0.5, 1.5
    get = closure p1 [sum]
    unreachable
