;; Untagging a double that was just tagged gives that double, so it is never boxed.
; pass: simplify

phase lower
procedure p1 root, entry none

function root.f1 of p1, returns [f64]
  b0(x: f64):
    boxed = tag-float x
    raw: f64 = untag-float boxed
    y: f64 = fl-sqrt raw
    return y

function top-level
  b0():
    call root.f1 2.5 then b1
  b1(result: f64):
    never: none = exit 0
    unreachable

; check: b0(x: f64):
; next: y: f64 = fl-sqrt x
