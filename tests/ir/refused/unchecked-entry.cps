;; An entry that reads no count has a rest list to build.
; refused: unchecked-entry

procedure p1 list, entry unchecked, clauses [0 rest list.f1]

function list.f1 of p1
  b0(items):
    return items

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
