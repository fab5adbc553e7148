;;; SRFI 124: ephemerons.

(define-library (srfi 124)
  (export ephemeron? make-ephemeron ephemeron-broken? ephemeron-key ephemeron-datum reference-barrier)
  (import (schemec syntax))
  (begin
    (define ephemeron? (%open-coded (lambda (x) (%ephemeron? x))))
    (define (make-ephemeron key datum) (%make-ephemeron key datum))
    (define (ephemeron-broken? ephemeron) (%ephemeron-broken? ephemeron))
    (define (ephemeron-key ephemeron) (%ephemeron-key ephemeron))
    (define (ephemeron-datum ephemeron) (%ephemeron-datum ephemeron))
    (define (reference-barrier key) (%reference-barrier key))))
