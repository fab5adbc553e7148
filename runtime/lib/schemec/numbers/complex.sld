;;; The procedures of (scheme complex).

(define-library (schemec numbers complex)
  (export make-rectangular make-polar real-part imag-part magnitude angle)
  (import (schemec syntax) (schemec numbers))
  (begin
    (define-open (make-rectangular real imaginary) (%make-rectangular real imaginary))

    ;; The magnitude is not made inexact first, since it may be beyond the range of flonums. So may
    ;; a tiny angle, which is its own sine.
    (define (make-polar magnitude angle)
      (%check (%real? magnitude) "a real number")
      (let ((radians (to-radians angle)))
        (if (or (%eq? magnitude 0) (%eq? angle 0))
            magnitude
            (%make-rectangular (%* magnitude (%fl-cos radians))
                               (if (%fl< (%fl-abs radians) 1e-300)
                                   (%* magnitude angle)
                                   (%* magnitude (%fl-sin radians)))))))

    (define (magnitude z) (if (%real? z) (abs z) (%complex-magnitude z)))

    (define (angle z)
      (if (and (%exact-rational? z) (%<= 0 z)) 0 (%atan2 (imag-part z) (real-part z))))))
