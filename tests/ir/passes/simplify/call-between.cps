;; A call may change any pair.
; pass: simplify
; unchanged

procedure p1 twice, entry checked, clauses [2 twice.f1]

function twice.f1 of p1
  b0(p, q):
    check is[pair] p
    check is[pair] q
    before = car p
    call capture #<closure p1> then b1
  b1(ignored):
    after = car p
    both = cons before, after
    return both

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    never: none = exit 0
    unreachable
