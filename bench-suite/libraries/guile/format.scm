;;; The benchmark format, for Guile, whose `simple-format` is the faster where it will do.

(use-modules (ice-9 format))
(include "../../common.scm")

(define basic-format simple-format)
(define full-format format)

(include "../lib/format.scm")
