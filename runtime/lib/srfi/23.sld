;;; Signalling errors.

(define-library (srfi 23)
  (export error)
  (import (schemec errors)))
