;;; Writing data in R6RS's syntax.

(define-library (schemec r6rs output)
  (export display write)
  (import (schemec syntax) (only (schemec output) define-writer text-failed))
  (begin
    (define-writer (display x) port (%r6rs-display x port) text-failed)
    (define-writer (write x) port (%r6rs-write x port) text-failed)))
