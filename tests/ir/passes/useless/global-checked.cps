;; A check that the global is defined needs its store.
; pass: useless
; unchanged

phase flow

function top-level
  b0():
    set = global-set![total] 1
    check global-defined?[total] 'total as domain "defined"
    never: none = exit 0
    unreachable
