;;; Rounding, the parts of a fraction, and changes of exactness.

(import (scheme base) (only (scheme r5rs) exact->inexact inexact->exact) (test check))

(define flonums '(-4.3 -2.5 -0.4 0.5 3.5 1e100 +inf.0))
(check (map floor flonums) => '(-5.0 -3.0 -1.0 0.0 3.0 1e100 +inf.0))
(check (map ceiling flonums) => '(-4.0 -2.0 -0.0 1.0 4.0 1e100 +inf.0))
(check (map truncate flonums) => '(-4.0 -2.0 -0.0 0.0 3.0 1e100 +inf.0))
(check (map round flonums) => '(-4.0 -2.0 -0.0 0.0 4.0 1e100 +inf.0))

(define rationals '(-14/3 -5/2 -3/2 1/2 7/2 7))
(check (map floor rationals) => '(-5 -3 -2 0 3 7))
(check (map ceiling rationals) => '(-4 -2 -1 1 4 7))
(check (map truncate rationals) => '(-4 -2 -1 0 3 7))
(check (map round rationals) => '(-5 -2 -2 0 4 7))

(check (map numerator '(-6/4 5 0 0.75)) => '(-3 5 0 3.0))
(check (map denominator '(-6/4 5 0 0.75)) => '(2 1 1 4.0))

(check (map exact '(-0.0 3.0 -0.125 1/3 1.5+2.0i 1.5+0.0i)) => '(0 3 -1/8 1/3 3/2+2i 3/2))
(check (map exact '(1e18 1152921504606846976.0 9223372036854775808.0 1e22))
       => (list (expt 10 18) (expt 2 60) (expt 2 63) (expt 10 22)))
(check (inexact->exact 0.1) => 3602879701896397/36028797018963968)
(check (exact 5e-324) => (expt 2 -1074))

(check (map inexact '(3 1/4 2.5 1+2i)) => '(3.0 0.25 2.5 1.0+2.0i))
(check (exact->inexact 1/3) => 0.3333333333333333)
(check (map inexact (list (expt 10 400) (- (expt 10 -400)))) => '(+inf.0 -0.0))
(check (inexact (/ (+ (expt 10 400) 1) (* 2 (expt 10 400)))) => 0.5)
;; A tie goes to the even neighbour, and anything past a tie goes up.
(check (exact (inexact (+ (expt 2 100) (expt 2 47)))) => (expt 2 100))
(check (exact (inexact (+ (expt 2 100) (expt 2 47) 1))) => (+ (expt 2 100) (expt 2 48)))

(check (map rationalize '(3/10 -3/10 1/4 5/2 22/7 355/113) '(1/10 -1/10 1/2 1 0 1/100))
       => '(1/3 -1/3 0 2 22/7 22/7))
(check (map rationalize '(0.3 3 +inf.0 +inf.0) '(1/10 +inf.0 3 +inf.0))
       => '(0.3333333333333333 0.0 +inf.0 +nan.0))

(check-error (exact +inf.0) "expected a finite number, found +inf.0")
(check-error (exact 1.0+nan.0i) "expected a finite number")
(check-error (numerator +nan.0) "expected a finite number")
(check-error (exact 'a) "expected a number")
(check-error (inexact 'a) "expected a number")
(check-error (floor +i) "expected a real number")
(check-error (rationalize 'a 1) "expected a real number")

(checks-passed) ;> ok
