;;; The processor time that the program has used.

(define-library (schemec time clocks)
  (export cpu-microseconds cpu-resolution-microseconds)
  (import (schemec syntax))
  (begin
    (define cpu-resolution-microseconds 1)
    (define (cpu-microseconds) (%cpu-microseconds))))
