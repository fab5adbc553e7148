;; A closure of `square` has an entry, so the function keeps the generic convention.
; pass: floats
; unchanged

phase numeric
procedure p1 square, entry checked, clauses [1 square.f1]

function square.f1 of p1
  b0(x: flonum):
    y: flonum = fl* x, x
    return y

function top-level
  b0():
    now: flonum = current-second
    call square.f1 now then b1
  b1(result: flonum):
    tail indirect+count #<closure p1>, result
