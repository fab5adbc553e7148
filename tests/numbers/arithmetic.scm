;;; Addition, subtraction, multiplication and division, at each level of the tower and between them.

(import (scheme base) (test check))

(define greatest-fixnum 1152921504606846975)
(define least-fixnum -1152921504606846976)

(check (list (+) (+ 3) (+ 3 4) (+ 1 2 3 4)) => '(0 3 7 10))
(check (list (*) (* 3) (* 3 4) (* 1 2 3 4)) => '(1 3 12 24))
(check (list (- 3) (- 3 4) (- 3 4 5)) => '(-3 -1 -6))
(check (list (/ 3) (/ 12 4) (/ 3 4 5) (/ 4 -6)) => '(1/3 3 3/20 -2/3))
(check (map (lambda (f) (apply f 64 '(8 2 2))) (list + - * /)) => '(76 52 2048 2))
(check (apply + (make-list 1000 1/4)) => 250)

;; Results leave the range of fixnums and come back to it.
(check (+ greatest-fixnum 1) => 1152921504606846976)
(check (- least-fixnum 1) => -1152921504606846977)
(check (list (- least-fixnum) (abs least-fixnum) (/ least-fixnum -1))
       => (make-list 3 1152921504606846976))
(check (* greatest-fixnum greatest-fixnum) => 1329227995784915870597964051066650625)
(check (eq? (- (+ greatest-fixnum 1) 1) greatest-fixnum) => #t)
(check (vector-ref #(a b) (- (expt 10 30) (- (expt 10 30) 1))) => 'b)
(check (do ((n 1 (+ n 1)) (product 1 (* product n))) ((> n 30) product))
       => 265252859812191058636308480000000)

(check (list (+ 1/2 1/3) (+ 1/2 1/2) (- 1/6 1/2) (* 2/3 3/4) (/ 2/3 -4/3))
       => '(5/6 1 -1/3 1/2 -1/2))

;; An inexact operand makes the result inexact.
(check (list (+ 1 0.5) (- 1/2 0.25) (* 0 1.5) (/ 0 2.0) (* (expt 2 70) 0.5))
       => '(1.5 0.25 0.0 0.0 590295810358705651712.0))
(check (list (- 0.0) (- -0.0) (+ -0.0) (abs -0.0)) => '(-0.0 0.0 -0.0 0.0))
(check (list (/ 1 0.0) (/ -1.0 0.0) (/ 0.0)) => '(+inf.0 -inf.0 +inf.0))
(check (list (* 1e60 2) (/ 1e-60 2) (- (* 1e60 2) 2e60)) => '(2e60 5e-61 0.0))

(check (map abs (list -7 7 -7.5 -1/2 (- (expt 10 20)))) => (list 7 7 7.5 1/2 (expt 10 20)))
(check (map square '(-3 1/2 1.5 +i)) => '(9 1/4 2.25 -1))

(check (list (expt 3 3) (expt 2 59) (expt 2 60) (expt -2 3) (expt 7 2) (expt 2 -2) (expt -2/3 -3))
       => '(27 576460752303423488 1152921504606846976 -8 49 1/4 -27/8))
(check (expt 3 100) => 515377520732011331036461129765621272702107522001)
(check (list (expt 0 0) (expt 0 3) (expt 0.0 0) (expt 0 1.0) (expt 0 0.0) (expt 0 1+i))
       => '(1 0 1.0 0.0 1.0 0))
(check (list (expt 2.0 -1) (expt -2.0 3) (expt 4.0 0.5) (expt 4 1/2) (expt -2 3.0))
       => '(0.5 -8.0 2.0 2.0 -8.0))
(check (map (lambda (base) (expt base (+ (expt 10 30) 1))) '(0 1 -1 -1.0 +i)) => '(0 1 -1 -1.0 +i))
(check (< 0.999e200 (expt (expt 10 400) 0.5) 1.001e200) => #t)

(check-error (+ 1 'a) "expected a number, found a")
(check-error (+ "1") "expected a number")
(check-error (- #t) "expected a number")
(check-error (apply * 1 2 '(3 x)) "expected a number, found x")
(check-error (abs +i) "expected a real number")
(check-error (/ 1 0) "found 0")
(check-error (/ 1.0 0) "found 0")
(check-error (expt 0 -1) "an exponent with a positive real part")
(check-error (expt 'e 0) "expected a number, found e")

(checks-passed) ;> ok
