;;; Binding multiple values.

(define-library (srfi 11)
  (export let-values let*-values)
  (import (schemec syntax)))
