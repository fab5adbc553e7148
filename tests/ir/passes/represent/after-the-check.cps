;; A value that is not known to be a flonum is untagged only after its check.
; pass: represent

phase numeric
procedure p1 root, entry checked, clauses [1 root.f1]

function root.f1 of p1
  b0(x):
    check is[flonum] x
    y: flonum = fl-sqrt x
    return y

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable

; check: b0(x
; next: check is[flonum] x
; next: : f64 = untag-float x
; next: : f64 = fl-sqrt x
