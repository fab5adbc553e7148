;;; Predicates and order.

(import (scheme base) (scheme inexact) (test check))

(define big (expt 10 30))
(define samples (list 1 big 1/2 2.0 2.5 +inf.0 +nan.0 1+i 1.0+0.0i))
(define (selected-by test) (map (lambda (z) (if (test z) 1 0)) samples))

(check (selected-by number?) => '(1 1 1 1 1 1 1 1 1))
(check (selected-by complex?) => '(1 1 1 1 1 1 1 1 1))
(check (selected-by real?) => '(1 1 1 1 1 1 1 0 0))
(check (selected-by rational?) => '(1 1 1 1 1 0 0 0 0))
(check (selected-by integer?) => '(1 1 0 1 0 0 0 0 0))
(check (selected-by exact-integer?) => '(1 1 0 0 0 0 0 0 0))
(check (selected-by exact?) => '(1 1 1 0 0 0 0 1 0))
(check (selected-by inexact?) => '(0 0 0 1 1 1 1 0 1))
(check (selected-by finite?) => '(1 1 1 1 1 0 0 1 1))
(check (selected-by infinite?) => '(0 0 0 0 0 1 0 0 0))
(check (selected-by nan?) => '(0 0 0 0 0 0 1 0 0))
(check (list (infinite? 1-inf.0i) (nan? 1+nan.0i) (finite? 1+nan.0i)) => '(#t #t #f))
(check (map (lambda (test) (test "1")) (list number? complex? real? rational? integer?))
       => '(#f #f #f #f #f))

(check (list (= 1 1 1) (= 1 1 2) (< 1 2 3) (< 1 2 2) (<= 1 2 2) (> 3 2 1) (> 3 4 1) (>= 2 2 1))
       => '(#t #f #t #f #t #t #f #t))
(check (map (lambda (test) (apply test 1 '(2 2 3))) (list = < > <= >=)) => '(#f #f #f #t #f))
(check (< -inf.0 (- big) -1 -1/2 0.0 1/3 0.5 1 big 2e30 (expt 10 400) +inf.0) => #t)
(check (list (= 1/2 0.5) (= 0.0 -0.0 0) (= 1 1.0+0.0i) (= 1+2i 1.0+2.0i) (= 1+2i 1+3i))
       => '(#t #t #t #t #f))
(check (map (lambda (test) (or (test +nan.0 +nan.0) (test 1 +nan.0) (test +nan.0 big)))
            (list = < > <= >=))
       => '(#f #f #f #f #f))

;; An exact operand is not rounded first.
(define (order a b) (list (< a b) (<= a b) (= a b) (>= a b) (> a b)))
(check (order 9007199254740993 9007199254740992.0) => '(#f #f #f #t #t))
(check (order -9007199254740992.0 -9007199254740993) => '(#f #f #f #t #t))
(check (order 1152921504606846975 1152921504606846976.0) => '(#t #t #f #f #f))
(check (order (expt 2 100) (inexact (expt 2 100))) => '(#f #t #t #t #f))
(check (order (+ (expt 2 100) 1) (inexact (expt 2 100))) => '(#f #f #f #t #t))
(check (order 1/10 0.1) => '(#t #t #f #f #f))
(check (= 9007199254740993 9007199254740992.0) => #f)

(check (map zero? '(0 -0.0 0.0+0.0i 1 1e-300 +i)) => '(#t #t #t #f #f #f))
(check (map positive? (list 1 0 -1 0.0 1/2 big +nan.0)) => '(#t #f #f #f #t #t #f))
(check (map negative? (list 1 0 -1 -0.0 -1/2 (- big) +nan.0)) => '(#f #f #t #f #t #t #f))
(check (map odd? (list 0 -1 3.0 big (- 1 big) 1e300)) => '(#f #t #t #f #t #f))
(check (map even? (list 0 -1 3.0 big (- 1 big) 1e300)) => '(#t #f #f #t #f #t))

(check (list (max 3) (max 3 4) (max 3.9 4) (max 1/2 1/3) (max 1 big 2)) => (list 3 4 4.0 1/2 big))
(check (list (min 3) (min 3 4) (min 3 3.9) (min 1/2 1/3) (apply min '(4 2 5))) => '(3 3 3.0 1/3 2))
(check (map nan? (list (max 1 +nan.0) (max +nan.0 1) (min +nan.0 1.0))) => '(#t #t #t))

(check (map eqv? (list big 1/2 1e100 1+2i 0.0 1 1/2)
                 (list (expt 10 30) (/ 2) (* 2 5e99) (+ 1 +2i) -0.0 1.0 1/3))
       => '(#t #t #t #t #f #f #f))

(check-error (< 1 +i) "expected a real number")
(check-error (< 2 1 'a) "expected a real number, found a")
(check-error (apply = 2 1 '(a)) "expected a number, found a")
(check-error (max 'a) "expected a real number")
(check-error (min 1.0 'a) "expected a real number")
(check-error (odd? 1.5) "expected an integer, found 1.5")
(check-error (even? 1/2) "expected an integer, found 1/2")
(check-error (exact? 'a) "expected a number")
(check-error (nan? 'a) "expected a number")

(checks-passed) ;> ok
