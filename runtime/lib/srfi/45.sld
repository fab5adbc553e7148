;;; SRFI 45: primitives for iterative lazy algorithms.

(define-library (srfi 45)
  (export delay (rename delay-force lazy) force eager)
  (import (schemec syntax) (schemec promises))
  (begin
    ;; Unlike `make-promise`, this wraps a promise too.
    (define (eager value) (delay value))))
