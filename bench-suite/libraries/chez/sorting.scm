;;; The benchmark sorting, for Chez Scheme, which runs it in this folder.

(define (exact-integer? x) (and (integer? x) (exact? x)))

(let ()
  (include "../../common.scm")
  (include "../lib/sorting.scm"))
