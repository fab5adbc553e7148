;; A procedure that takes complex numbers apart does their arithmetic inline, as the runtime would.
;; stress: 1
;> ok
(import (scheme base) (scheme complex) (test check))
(include "lib/opaque.scm")

(define (inline a b) (list (real-part a) (+ a b) (- a b) (* a b)))
(define (called a b) (cons (real-part a) (map (lambda (f) (f a b)) (opaque (list + - *)))))

;; Parts and results that need a box, exact parts, and operands that are not complex.
(define numbers
  (opaque '(1.5+2.5i -0.25-8.0i 0.0-0.0i 1e300+1.0i 1.0+1e-300i 1e18+1e18i +inf.0+1.0i 1+2i 1/2-i
            3 -0.0 2.5 1/3 100000000000000000000000)))

(for-each (lambda (a)
            (for-each (lambda (b)
                        (check (map number->string (inline a b)) => (map number->string (called a b))))
                      numbers))
          numbers)

(check (inline (opaque 1.5+2.5i) (opaque 4.0-1.0i)) => '(1.5 5.5+1.5i -2.5+3.5i 8.5+8.5i))
(check-error (inline (opaque 1.5+2.5i) (opaque "i")) "expected a number")

(define (turn z by count)
  (if (or (= count 0) (> (imag-part z) 9.0)) z (turn (* z by) by (- count 1))))

(check (turn (opaque 1.0+2.0i) (opaque 0.0+1.0i) (opaque 1001)) => -2.0+1.0i)

(checks-passed)
