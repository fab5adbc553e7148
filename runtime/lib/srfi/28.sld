;;; SRFI 28: basic format strings, which SRFI 48 extends.

(define-library (srfi 28)
  (export format)
  (import (srfi 48)))
