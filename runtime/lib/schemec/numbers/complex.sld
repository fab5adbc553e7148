;;; The procedures of (scheme complex).

(define-library (schemec numbers complex)
  (export make-rectangular make-polar real-part imag-part magnitude angle)
  (import (schemec syntax) (schemec numbers))
  (begin
    (define-open (make-rectangular real imaginary) (%make-rectangular real imaginary))

    (define (make-polar magnitude angle)
      (let ((radius (to-flonum magnitude)) (radians (to-flonum angle)))
        (if (or (%eq? magnitude 0) (%eq? angle 0))
            magnitude
            (%make-rectangular (%fl* radius (%fl-cos radians)) (%fl* radius (%fl-sin radians))))))

    (define (magnitude z) (if (%real? z) (abs z) (%complex-magnitude z)))

    (define (angle z)
      (if (and (%exact-rational? z) (%<= 0 z)) 0 (%atan2 (imag-part z) (real-part z))))))
