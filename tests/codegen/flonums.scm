;; Flonums that fit a word and those that need a box, in registers, in the heap and across collections.
(import (scheme base) (scheme inexact) (test check))
(include "lib/opaque.scm")

(define (roundings x) (list (floor x) (ceiling x) (truncate x) (round x)))

(check (map roundings '(0. -0. .3 -.3 .5 -.5 .7 -.7 1.5 2.5 -3.5 7. .49999999999999994 1e-300))
       => '((0. 0. 0. 0.) (-0. -0. -0. -0.) (0. 1. 0. 0.) (-1. -0. -0. -0.) (0. 1. 0. 0.)
            (-1. -0. -0. -0.) (0. 1. 0. 1.) (-1. -0. -0. -1.) (1. 2. 1. 2.) (2. 3. 2. 2.)
            (-4. -3. -3. -4.) (7. 7. 7. 7.) (0. 1. 0. 0.) (0. 1. 0. 0.)))
(check (roundings (opaque 4503599627370495.5))
       => '(4503599627370495. 4503599627370496. 4503599627370495. 4503599627370496.))
(for-each (lambda (x) (check (roundings x) => (list x x x x)))
          '(4503599627370497. -9007199254740991. 1e300 +inf.0 -inf.0))
(check (map nan? (roundings (opaque +nan.0))) => '(#t #t #t #t))

(define (comparisons a b) (list (< a b) (<= a b) (= a b) (>= a b) (> a b) (not (< a b))))
(define less '(#t #t #f #f #f #f))
(define same '(#f #t #t #t #f #t))
(define unordered '(#f #f #f #f #f #t))

(check (comparisons (opaque 1e-30) (opaque 1.)) => less)
(check (comparisons (opaque 0.) (opaque -0.)) => same)
(check (comparisons (opaque 2) (opaque 2.)) => same)
(check (comparisons (opaque +nan.0) (opaque 1.)) => unordered)
(check (comparisons (opaque 1) (opaque +nan.0)) => unordered)
;; A fixnum may have more digits than a double.
(check (comparisons (opaque 9007199254740992.) (opaque 9007199254740993)) => less)
(check (comparisons (opaque -9007199254740993) (opaque -9007199254740992.)) => less)
(check (= (* 1. (opaque 9007199254740992.)) 9007199254740993) => #f)

(check (list (+ (opaque 1) (opaque .5)) (- (opaque .5) 1) (* 2 (opaque 1e300)) (/ 1 (opaque 4.)))
       => '(1.5 -.5 2e300 .25))
(check (eqv? (opaque 1e100) (- (opaque -1e100))) => #t)
(check (eqv? (opaque 0.) (opaque -0.)) => #f)

;; Doubling passes from boxed to tagged and back, and each step is stored.
(define powers
  (let loop ((x (expt 2. -100)) (count 0) (powers '()))
    (if (= count 200) powers (loop (* x 2.) (+ count 1) (cons x powers)))))
(churn)
(check (map exact powers)
       => (do ((n -100 (+ n 1)) (all '() (cons (expt 2 n) all))) ((= n 100) all)))

;; More raw doubles than there are registers for arguments, live across calls that collect.
(define (rotate n a b c d e f g h i j k)
  (if (= n 0)
      (list a b c d e f g h i j k)
      (let ((all (rotate (- n 1) (* b 1.) c d e f g h i j k (+ a 1e30))))
        (churn)
        (cons (+ a k) all))))
(check (rotate (opaque 2) 1. 2. 3. 4. 5. 6. 7. 8. 9. 10. 11.)
       => '(12. 1e30 3. 4. 5. 6. 7. 8. 9. 10. 11. 1e30 1e30))

(check-error (quotient (* 1e-200 (sqrt (abs (inexact (opaque 4))))) 2) (number->string 2e-200))

(checks-passed)
;> ok
