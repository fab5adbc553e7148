;;; Records the events of a test in order.

(define-library (test trail)
  (export note! trail-of)
  (import (scheme base))
  (begin
    (define trail '())
    (define (note! event) (set! trail (cons event trail)))
    (define (trail-of thunk)
      (set! trail '())
      (thunk)
      (reverse trail))))
