;; SRFI 141, against the rounding of exact fractions.
;; only: -O0, -O2
;> ok
(import (scheme base) (srfi 141) (test check))

(define (check-family both quotient-of remainder-of rounded)
  (for-each
   (lambda (n)
     (for-each
      (lambda (d)
        (let* ((q (rounded (/ n d) d)) (wanted (list q (- n (* q d)))))
          (check (list n d (call-with-values (lambda () (both n d)) list)) => (list n d wanted))
          (check (list (quotient-of n d) (remainder-of n d)) => wanted)))
      (list 1 -1 2 -2 4 -4 7 (expt 2 70))))
   (list 0 1 -1 6 -6 10 -10 (- (expt 2 60)) (expt 2 69)))
  (check (list (inexact? (quotient-of 7. 2)) (inexact? (remainder-of 7 2.))) => '(#t #t))
  (check-error (both 1 0) "a divisor other than zero")
  (check-error (both 1/2 3) "an integer"))

(check-family floor/ floor-quotient floor-remainder (lambda (x d) (floor x)))
(check-family truncate/ truncate-quotient truncate-remainder (lambda (x d) (truncate x)))
(check-family ceiling/ ceiling-quotient ceiling-remainder (lambda (x d) (ceiling x)))
(check-family round/ round-quotient round-remainder (lambda (x d) (round x)))
(check-family euclidean/ euclidean-quotient euclidean-remainder
              (lambda (x d) (if (> d 0) (floor x) (ceiling x))))
(check-family balanced/ balanced-quotient balanced-remainder
              (lambda (x d) (if (> d 0) (floor (+ x 1/2)) (ceiling (- x 1/2)))))

(checks-passed)
