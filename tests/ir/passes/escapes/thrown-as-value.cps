;; The continuation is itself the value that is thrown, so it must exist.
; pass: escapes
; unchanged

phase flow
procedure p1 receiver, entry checked, clauses [1 receiver.f1]

function receiver.f1 of p1
  b0(frames):
    throw frames, frames

function top-level
  b0():
    call capture #<closure p1> then b1
  b1(result):
    never: none = exit result
    unreachable
