;; An indirect call may enter `both`, and takes one result.
; pass: results
; unchanged

phase shape
procedure p1 both, entry checked, clauses [1 both.f1]

function both.f1 of p1
  b0(x):
    two = values x, 1
    return two

function top-level
  b0():
    escaped: list = values->list #<closure p1>
    call both.f1 7 then b1
  b1(got):
    first = values-ref[0] got
    never: none = exit first
    unreachable
