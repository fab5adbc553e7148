;; The receiver also stores its continuation, which may then be entered later.
; pass: escapes
; unchanged

phase flow
procedure p1 receiver, entry checked, clauses [1 receiver.f1]

function receiver.f1 of p1
  b0(frames):
    stored = global-set![saved] frames
    throw frames, 7

function top-level
  b0():
    call capture #<closure p1> then b1
  b1(result):
    never: none = exit result
    unreachable
