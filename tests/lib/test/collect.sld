;;; Makes the collector run.

(define-library (test collect)
  (export collect-garbage)
  (import (scheme base) (srfi 124))
  (begin
    ;; Large vectors go straight to the old space, and so bring on a major collection.
    (define (collect-garbage)
      (let ((witness (make-ephemeron (list 'witness) #t)))
        (do ((rounds 0 (+ rounds 1))) ((ephemeron-broken? witness))
          (when (= rounds 1000) (error "the witness was never broken"))
          (reference-barrier (make-bytevector 4000000)))))))
