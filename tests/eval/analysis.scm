;; only: -O2
;; `eval` hides nothing from the analysis but the values that pass through it.
(import (scheme base) (scheme eval) (scheme write))

(define shared (vector (cons 1 2)))
(define evaluated (eval '(lambda (x) (* 2 x)) (environment '(scheme base))))

(define doubled
  (evaluated 3)) ;= call indirect
(vector-set! shared 0 (cons doubled 4))
(define pair (vector-ref shared (- doubled 6)))
(write
 (car pair)) ;= removed type
(newline)
;> 6
