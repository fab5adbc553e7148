;; A primitive takes its own result. Only closures may refer to themselves.
; refused: in-scope

function top-level
  b0():
    ring = cons 1, ring
    unreachable
