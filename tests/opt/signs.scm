;;; The root of what cannot be negative is real, and that of anything else may not be.

(import (scheme base) (scheme inexact) (test check) (test opaque))

(define (flonum x) (* 1.0 (min (opaque x) 1e9)))

(define (near? x y)
  (< (sqrt (+ (* x x) (square y) 0.5)) 2.0)) ;= removed type
(check (list (near? (flonum -1) (flonum 1)) (near? (flonum -3) (flonum 0))) => '(#t #f))

(check (real? (sqrt (* (flonum -2) (flonum 2)))) => #f)
(check (real? (sqrt (- (square (flonum 1)) 2.0))) => #f)
(check (real? (sqrt (/ (square (flonum 1)) -0.0))) => #f)
(check (real? (sqrt (/ 1.0 (* -0.0 (abs (flonum 2)))))) => #f)
(check (negative? (square (opaque +2i))) => #t)
(check (nan? (sqrt (/ (square (flonum 0)) 0.0))) => #t)

(check (list (sqrt 0) (sqrt 49) (sqrt 2) (sqrt -4) (sqrt 1152921504606846975))
       => (map sqrt (opaque '(0 49 2 -4 1152921504606846975))))

(checks-passed) ;> ok
