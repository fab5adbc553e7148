;;; SRFI 98: environment variables, which R7RS took over.

(define-library (srfi 98)
  (export get-environment-variable get-environment-variables)
  (import (schemec system)))
