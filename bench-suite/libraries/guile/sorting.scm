;;; The benchmark sorting, for Guile.

(include "../../common.scm")

(define (list-sort less? items) (sort items less?))
(define (vector-sort less? items) (sort items less?))

(include "../lib/sorting.scm")
