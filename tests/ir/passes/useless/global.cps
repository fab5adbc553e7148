;; Nothing reads the global, so its store goes.
; pass: useless

phase flow

function top-level
  b0():
    set = global-set![total] 1
    never: none = exit 0
    unreachable

; not: global-set!
