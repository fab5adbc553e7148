;;; Records.

(define-library (srfi 9)
  (export define-record-type)
  (import (schemec syntax)))
