;;; The errors of SRFI 180. They are error objects, told from others by their very message.

(define-library (schemec json errors)
  (export json-error? json-error-reason raise-json-error describe)
  (import (schemec syntax) (schemec errors) (schemec format buffers))
  (begin
    (define message "invalid JSON:")

    (define (raise-json-error . parts) (error message (%join-strings parts)))

    (define (describe x)
      (let ((buffer (make-buffer)))
        (add-written! buffer x)
        (buffer->string buffer)))

    (define (json-error? x) (and (error-object? x) (%eq? (error-object-message x) message)))

    (define (json-error-reason x)
      (if (json-error? x) (%car (error-object-irritants x)) (%fail "a JSON error" x)))))
