;; An entry that reads no count has two clauses to choose from.
; refused: unchecked-entry

procedure p1 f, entry unchecked, clauses [0 f.f1, 1 f.f2]

function f.f1 of p1
  b0():
    return 0

function f.f2 of p1
  b0(x):
    return x

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
