;;; The fast version of a function gives way to the generic one, with nothing done twice.

(import (scheme base) (test check) (test opaque))

(define steps 0)
(define (power base n)
  (do ((i 0 (+ i 1))
       (result 1 (* result base)))
      ((= i n) result)
    (set! steps (+ steps 1))))
(check (power (opaque 2) (opaque 10)) => 1024)
(check (power (opaque 2) (opaque 70)) => 1180591620717411303424)
(check (power (opaque 0.5) (opaque 2)) => 0.25)
(check (power (opaque 2/3) (opaque 2.)) => 4/9)
(check (power (opaque 'never-used) (opaque 0)) => 1)
(check steps => 84)
(check-error (power (opaque 'x) (opaque 1)) "expected a number")

(define (scaled-sum v)
  (do ((i 0 (+ i 1))
       (sum 0 (+ sum (* 0.5 (vector-ref v i)))))
      ((= i (vector-length v)) sum)))
(check (scaled-sum (opaque #())) => 0)
(check (scaled-sum (opaque #(1. 3.))) => 2.)
(check (scaled-sum (opaque #(1 3. 1/2))) => 2.25)
(check (scaled-sum (opaque #(1e300 1e300 1e-300))) => 1e300)

(define (fib n)
  (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(check (fib (opaque 15)) => 610)
(check (fib (opaque 15.)) => 610.)

;; One caller's argument is known not to be what the fast version takes.
(define (triangle n)
  (if (< n 1) 0 (+ n (triangle (- n 1)))))
(define (triangles n)
  (if (= n 0) 0 (+ (triangle n) (triangle 5/2) (triangles (- n 1)))))
(check (triangles (opaque 3)) => 22)

(define (count-below limit v)
  (do ((i 0 (+ i 1))
       (count 0 (if (< (vector-ref v i) (+ limit 0.)) (+ count 1) count)))
      ((= i (vector-length v)) count)))
(check (count-below (opaque 9007199254740996) (opaque #(9007199254740995 +nan.0))) => 1)

(define (quotients n divisors)
  (if (null? divisors) '() (cons (quotient n (car divisors)) (quotients n (cdr divisors)))))
(check (quotients (opaque -1152921504606846976) (opaque '(1 -1)))
       => '(-1152921504606846976 1152921504606846976))

(checks-passed) ;> ok
