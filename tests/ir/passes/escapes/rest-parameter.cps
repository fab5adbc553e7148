;; The receiver takes its continuation in a rest list, so its last parameter is not the
;; continuation.
; pass: escapes
; unchanged

phase flow
procedure p1 receiver, entry checked, clauses [1 rest receiver.f1]

function receiver.f1 of p1
  b0(frames, more):
    throw frames, 7

function top-level
  b0():
    call capture #<closure p1> then b1
  b1(result):
    never: none = exit result
    unreachable
