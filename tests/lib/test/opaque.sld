;;; Values that the flow analysis cannot see through.

(define-library (test opaque)
  (export opaque)
  (import (scheme base) (scheme read) (scheme write))
  (begin
    ;; A copy of `datum`, which could be any datum.
    (define (opaque datum)
      (let ((port (open-output-string)))
        (write datum port)
        (read (open-input-string (get-output-string port)))))))
