;;; Integer division, common divisors and integer roots.

(import (scheme base) (test check))

(define big (expt 10 30))
(define-syntax both (syntax-rules () ((_ form) (call-with-values (lambda () form) list))))
(define (in-each-quadrant divide n d) (map divide (list n (- n) n (- n)) (list d d (- d) (- d))))

(check (in-each-quadrant quotient 7 2) => '(3 -3 -3 3))
(check (in-each-quadrant truncate-quotient 7 2) => '(3 -3 -3 3))
(check (in-each-quadrant remainder 7 2) => '(1 -1 1 -1))
(check (in-each-quadrant truncate-remainder 7 2) => '(1 -1 1 -1))
(check (in-each-quadrant floor-quotient 7 2) => '(3 -4 -4 3))
(check (in-each-quadrant floor-quotient 6 2) => '(3 -3 -3 3))
(check (in-each-quadrant floor-quotient 0 2) => '(0 0 0 0))
(check (in-each-quadrant modulo 7 3) => '(1 2 -2 -1))
(check (in-each-quadrant floor-remainder 7 3) => '(1 2 -2 -1))
(check (list (both (floor/ -5 2)) (both (truncate/ -5.0 2))) => '((-3 1) (-2.0 -1.0)))

(check (in-each-quadrant modulo big 7) => '(1 6 -6 -1))
(check (in-each-quadrant modulo 7 big) => (list 7 (- big 7) (- 7 big) -7))
(check (in-each-quadrant floor-quotient (+ (* 3 big) 1) big) => '(3 -4 -4 3))
(check (quotient -1152921504606846976 -1) => 1152921504606846976)
(check (remainder -1152921504606846976 1152921504606846976) => 0)
(check (list (quotient 7.0 2) (modulo -7 3.0) (remainder (expt 10 400) 7.0)) => '(3.0 2.0 4.0))

(check (list (gcd) (gcd -4) (gcd 32 -36) (gcd 0 0) (gcd 12 18 8) (gcd 4.0 6)) => '(0 4 4 0 2 2.0))
(check (list (lcm) (lcm -4) (lcm 32 -36) (lcm 0 0) (lcm 2 3 4) (lcm 32.0 -36))
       => '(1 4 288 0 12 288.0))
(check (gcd big (expt 6 40)) => (expt 2 30))
(check (gcd -1152921504606846976 0) => 1152921504606846976)

(check (list (both (exact-integer-sqrt 0)) (both (exact-integer-sqrt 17))) => '((0 0) (4 1)))
(check (both (exact-integer-sqrt (- (square big) 1))) => (list (- big 1) (* 2 (- big 1))))

(check-error (quotient 1 0) "found 0")
(check-error (modulo big 0) "found 0")
(check-error (quotient 1 0.0) "found 0.0")
(check-error (remainder 1.0 (- 0.0)) "found -0.0")
(check-error (floor/ 1 0) "found 0")
(check-error (remainder 1.5 1) "expected an integer")
(check-error (gcd 4 1/2) "expected an integer, found 1/2")
(check-error (lcm +inf.0) "expected an integer")
(check-error (exact-integer-sqrt 4.0) "expected an exact integer")
(check-error (exact-integer-sqrt -1) "not negative, found -1")

(checks-passed) ;> ok
