;;; The benchmark format, for Chez Scheme, which runs it in this folder. The two names are aliases,
;;; so that its compiler can parse the control strings.

(define (exact-integer? x) (and (integer? x) (exact? x)))

(let ()
  (include "../../common.scm")
  (alias basic-format format)
  (alias full-format format)
  (include "../lib/format.scm"))
