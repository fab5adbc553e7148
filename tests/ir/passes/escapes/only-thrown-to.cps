;; The receiver only throws to its continuation, so a variant of it returns instead.
; pass: escapes

phase flow
procedure p1 receiver, entry checked, clauses [1 receiver.f1]

function receiver.f1 of p1
  b0(frames):
    throw frames, 7

function top-level
  b0():
    call capture #<closure p1> then b1
  b1(result):
    never: none = exit result
    unreachable

; check: function receiver.f2
; next: b0():
; next: return 7
; check: call receiver.f2 then b1
