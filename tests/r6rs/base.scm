#!r6rs
;; What (rnrs base) has that R7RS lacks or means otherwise, and the libraries that only export.
;; only: -O0, -O2
;> ok
(import (rnrs base) (rnrs control) (rnrs programs) (rnrs mutable-pairs) (rnrs mutable-strings) (rnrs r5rs)
        (rnrs exceptions) (rnrs conditions) (rnrs arithmetic fixnums) (test check))

(define (all f . arguments) (call-with-values (lambda () (apply f arguments)) list))

;; The two results make up `x`, and the second lies from `low` on, within the magnitude of `y`.
(define (check-division both quotient-of remainder-of low-of x y)
  (let ((q (quotient-of x y)) (r (remainder-of x y)) (low (low-of (abs y))))
    (check (all both x y) => (list q r))
    (check (list x y (integer? q) (= x (+ (* q y) r)) (<= low r) (< r (+ low (abs y))) (exact? q) (exact? r))
           => (let ((exact? (and (exact? x) (exact? y)))) (list x y #t #t #t #t exact? exact?)))))

(define (check-divisions xs ys)
  (for-each (lambda (x)
              (for-each (lambda (y)
                          (check-division div-and-mod div mod (lambda (size) 0) x y)
                          (check-division div0-and-mod0 div0 mod0 (lambda (size) (/ size -2)) x y))
                        ys))
            xs))

(check-divisions '(0 6 -6 123 -123 7/2 -7/2 6. -6. -10.25) '(1 -1 4 -4 10 3/4 -3/4 4. -4. .5))
(let ((edges (list 1 -1 (- (expt 2 60)) (expt 2 60) (- 1 (expt 2 70)) (expt 3 50))))
  (check-divisions edges edges))

(check (list (mod 1e22 7.) (mod 10. .1) (div 10. .1) (mod (+ (expt 10 400) 1) 2.) (mod 3 +inf.0) (mod0 -1e-30 1.))
       => '(4. 0.09999999999999945 99. 1. 3. -1e-30))
(check-error (div 1 0) "div: expected a divisor other than zero, found 0")
(check-error (mod0 1. 0.) "mod0: expected a divisor other than zero, found 0.0")
(check-error (mod +inf.0 1) "mod: expected a finite real number, found +inf.0")

(check (map (lambda (z) (list (real-valued? z) (rational-valued? z) (integer-valued? z))) '(3+0.i 1/2 +inf.0 +i a))
       => '((#t #t #t) (#t #t #f) (#t #f #f) (#f #f #f) (#f #f #f)))
(check (list (/ 1. 0) (/ -1. 2 0) (/ 6 4) (/ 2) (log 0.) (log 1) (log 4 2)) => '(+inf.0 -inf.0 3/2 1/2 -inf.0 0. 2.))
(check-error (apply / '(1 0)) "/: expected a divisor other than zero")
(check-error (log 0) "log: expected a number other than exact zero")

(check (list (number->string 255 16) (number->string 1.5 10 5) (number->string .1 10 5) (number->string 1.-2.i 10 1))
       => '("ff" "1.5|5" "0.1|52" "1.0|1-2.0|1i"))
(check-error (number->string 1 10 5) "expected an inexact number, for a precision")

(check (map (lambda (thunk)
              (guard (failure ((implementation-restriction-violation? failure) 'restriction)
                              ((assertion-violation? failure) 'assertion))
                (thunk)))
            (list (lambda () (fx* (greatest-fixnum) 2)) (lambda () (fxarithmetic-shift 1 60)) (lambda () (fxdiv 1 0))
                  (lambda () (assert (+ 1 2))) (lambda () (assert #f)) (lambda () (assertion-violation 'who "why"))))
       => '(restriction restriction assertion 3 assertion assertion))

(let ((pair (cons 1 2)) (text (make-string 2 #\a)))
  (set-cdr! pair (quotient 7 2))
  (unless (null? (command-line)) (string-fill! text #\b))
  (check (list pair text (force (delay (exact->inexact 1)))) => '((1 . 3) "bb" 1.)))

(checks-passed)
