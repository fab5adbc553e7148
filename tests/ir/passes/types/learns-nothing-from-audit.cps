;; An audit proves nothing, so that a checking build keeps the checks that any other does.
; pass: types
; unchanged

procedure p1 run, entry checked, clauses [1 run.f1]

function run.f1 of p1
  b0(f):
    audit is[procedure] f "facts"
    check is[procedure] f as procedure
    tail indirect+count f

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
