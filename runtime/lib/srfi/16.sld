;;; Procedures of variable arity.

(define-library (srfi 16)
  (export case-lambda)
  (import (schemec syntax)))
