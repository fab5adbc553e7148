;;; SRFI 111: boxes.

(define-library (srfi 111)
  (export (rename make-box box) box? unbox set-box!)
  (import (schemec syntax))
  (begin
    (define-record-type box
      (make-box content)
      box?
      (content unbox set-box!))))
