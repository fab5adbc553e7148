;; Nothing loads the first capture, so the second takes its place.
; pass: useless

phase flow
procedure p1 get, entry checked, clauses [0 get.f1]

function get.f1 of p1, takes closure
  b0(self):
    value = captured[1] self
    return value

function top-level
  b0():
    x = list->values ()
    y = list->values ()
    get = closure p1 [x, y]
    escaped: list = values->list get
    never: none = exit 0
    unreachable

; check: value = captured[0] self
; check: closure p1 [y]
