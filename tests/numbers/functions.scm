;;; Roots, transcendental functions and complex numbers.

(import (scheme base) (scheme complex) (scheme inexact) (test check))

(define pi 3.141592653589793)

;; The results that are not within rounding error of those expected.
(define (misses found expected)
  (cond ((null? found) expected)
        ((< (magnitude (- (car found) (car expected))) 1e-12) (misses (cdr found) (cdr expected)))
        (else (cons (car found) (misses (cdr found) (cdr expected))))))

(define-syntax check-near
  (syntax-rules (=>)
    ((_ found => expected) (check (misses found expected) => '()))))

(check (list (+ 1+2i 3-2i) (- 1+2i 1) (- 1 +i) (* 1+2i 3+4i) (* 0 +i) (/ 1+2i 3+4i) (/ 2 +i))
       => '(4 +2i 1-i -5+10i 0 11/25+2/25i -2i))
(check (list (+ 1.0+2.0i 1) (* 1.0+2.0i 3.0+4.0i) (/ -5.0+10.0i 1+2i) (+ 0.5 +i) (- 1.0+1.0i +1.0i))
       => '(2.0+2.0i -5.0+10.0i 3.0+4.0i 0.5+1.0i 1.0+0.0i))
(check (list (- 0.0+0.0i) (* 2 +inf.0+1.0i) (/ 1e300+1e300i 1e300+1e300i))
       => '(-0.0-0.0i +inf.0+2.0i 1.0+0.0i))
(check (list (+ 1e100+1.0i 1e100+2.0i) (- 1.0+1e100i 1.0+2e100i) (* 1e100+0.0i 2.0+1.0i))
       => '(2e100+3.0i 0.0-1e100i 2e100+1e100i))
(check (list (expt 1+i 8) (expt +i -1) (expt +i 0) (expt 1.0+1.0i 4)) => '(16 -i 1 -4.0+0.0i))

(check (map make-rectangular '(1 1 1.0 1) '(2 0 2 0.0)) => '(1+2i 1 1.0+2.0i 1.0+0.0i))
(check (map real-part '(1+2i 1.5 -2.0i)) => '(1 1.5 0.0))
(check (map imag-part '(1+2i 1.5 -2.0i)) => '(2 0 -2.0))
(check (map magnitude '(-5 3+4i 3.0-4.0i 1+i 1e300+0.0i)) => (list 5 5 5.0 (sqrt 2) 1e300))
(check (map angle '(1 -1 1.0 -1.0 +i)) => (list 0 pi 0.0 pi (/ pi 2)))
(check (list (make-polar 2 0) (make-polar 0 1) (make-polar 2 0.0)) => '(2 0 2.0+0.0i))
(check-near (list (make-polar 2 (/ pi 2))) => '(+2i))

(check (map sqrt '(0 9 4/9 -4 -5+12i +2i)) => '(0 3 2/3 +2i 2+3i 1+i))
(check (map sqrt '(2 6.25 -0.0 -4.0 -1.0-0.0i +inf.0))
       => '(1.4142135623730951 2.5 -0.0 +2.0i +1.0i +inf.0))
(check (sqrt (expt 10 400)) => (expt 10 200))
(check (list (sqrt (+ (expt 10 400) 1)) (sqrt (/ (+ (expt 10 400) 1)))) => '(1e200 1e-200))
(check-near (map square (map sqrt '(-2 1/2 1+i -1.0-2.0i))) => '(-2 1/2 1+i -1-2i))

(check (list (exp 0) (log 1) (log 0) (log 0.0) (sin 0) (cos 0) (tan 0) (asin 0) (acos 1) (atan 0))
       => '(1.0 0.0 -inf.0 -inf.0 0.0 1.0 0.0 0.0 0.0 0.0))
(check (log -0.0) => (make-rectangular -inf.0 pi))
(check-near (list (exp 1) (log 10.0) (log 8 2) (log (expt 10 400) 10) (log (expt 10 -400) 10))
            => '(2.718281828459045 2.302585092994046 3 400 -400))
(check-near (list (sin (/ pi 6)) (cos (/ pi 3)) (tan (/ pi 4)) (asin 1/2) (acos -1) (atan 1))
            => (list 1/2 1/2 1 (/ pi 6) pi (/ pi 4)))
(check (list (atan 1 0) (atan 0.0 -1) (atan -0.0 -1) (atan -0.0 1))
       => (list (/ pi 2) pi (- pi) -0.0))

;; Exact operands that no flonum comes near.
(let ((vast (expt 10 400)) (tiny (expt 10 -400)))
  (check-near (list (atan vast (* 2 vast)) (atan (- tiny) (- tiny)) (* 1e100 (atan 1e300 vast))
                    (angle (make-rectangular (* -2 vast) vast)) (angle (- tiny))
                    (log (make-rectangular (* 3 vast) (* 4 vast))))
              => (list (atan 1/2) (* -3/4 pi) 1 (atan 1 -2) pi (+ (log vast) (log 3+4i))))
  (check (list (atan vast +inf.0) (atan -0.0 (- tiny)) (atan tiny 0) (atan -inf.0 vast))
         => (list 0.0 (- pi) (/ pi 2) (/ pi -2))))

(check-near (list (exp (* +i pi)) (log -1) (log -1.0) (log +i) (expt -1 0.5) (expt +i +i))
            => (list -1 (* +i pi) (* +i pi) (* +1/2i pi) +i (exp (/ pi -2))))
(check-near (list (sin +i) (cos +i) (tan +i))
            => '(+1.1752011936438014i 1.5430806348152437 +0.7615941559557649i))

;; The formulas of R7RS settle which side of each branch cut is taken.
(define arguments '(2 -2 2.0 -2.0 3/2 1+2i -3.0-0.5i +2i -2i +1/2i -1/2i -3/2i 0.0-2.0i))
(define (asin-by-formula z) (* -i (log (+ (* +i z) (sqrt (- 1 (square z)))))))
(check-near (map asin arguments) => (map asin-by-formula arguments))
(check-near (map acos arguments) => (map (lambda (z) (- (/ pi 2) (asin-by-formula z))) arguments))
(check-near (map atan arguments)
            => (map (lambda (z) (/ (- (log (+ 1 (* +i z))) (log (- 1 (* +i z)))) +2i)) arguments))

(check-near (map sqrt arguments) => (map (lambda (z) (exp (/ (log z) 2))) arguments))
(check-near (map (lambda (z) (expt z 1/3)) arguments) => (map (lambda (z) (exp (/ (log z) 3))) arguments))
(check-near (map real-part (map atan '(+2i -2i 0.0-2.0i -0.0+2.0i)))
            => (map (lambda (sign) (* sign pi 1/2)) '(1 -1 1 -1)))
(check-near (map log '(-1 -1.0+0.0i -1.0-0.0i)) => (list (* +i pi) (* +i pi) (* -i pi)))

(check-error (sqrt 'a) "expected a number, found a")
(check-error (sin "1") "expected a number")
(check-error (log 'a) "expected a number")
(check-error (atan +i 1) "expected a real number")
(check-error (make-rectangular +i 1) "expected a real number")
(check-error (make-polar 'a 0) "expected a real number")
(check-error (real-part 'a) "expected a number")
(check-error (/ +i 0) "found 0")

(checks-passed) ;> ok
