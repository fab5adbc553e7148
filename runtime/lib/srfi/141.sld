;;; Integer division.

(define-library (srfi 141)
  (export floor/ floor-quotient floor-remainder truncate/ truncate-quotient truncate-remainder
          ceiling/ ceiling-quotient ceiling-remainder round/ round-quotient round-remainder
          euclidean/ euclidean-quotient euclidean-remainder
          balanced/ balanced-quotient balanced-remainder)
  (import (schemec syntax) (schemec numbers))
  (begin
    ;; Defines a division by when it rounds up, given `r`, the remainder of rounding down. Inexact
    ;; integers are made exact, so that only the results are rounded.
    (define-syntax define-division
      (syntax-rules ()
        ((_ (both quotient-of remainder-of) (n d r) rounds-up?)
         (begin
           (define (exact-quotient n d)
             (let ((r (modulo n d))) (if rounds-up? (+ (floor-quotient n d) 1) (floor-quotient n d))))
           (define (exact-remainder n d)
             (let ((r (modulo n d))) (if rounds-up? (- r d) r)))
           (define (quotient-of n d) (on-exact-integers exact-quotient n d))
           (define (remainder-of n d) (on-exact-integers exact-remainder n d))
           (define (both n d) (%values (quotient-of n d) (remainder-of n d)))))))

    (define-division (ceiling/ ceiling-quotient ceiling-remainder) (n d r)
      (%not-eq? r 0))

    (define-division (euclidean/ euclidean-quotient euclidean-remainder) (n d r)
      (< r 0))

    (define-division (round/ round-quotient round-remainder) (n d r)
      (let ((twice (abs (+ r r))))
        (or (< (abs d) twice) (and (= (abs d) twice) (odd? (floor-quotient n d))))))

    (define-division (balanced/ balanced-quotient balanced-remainder) (n d r)
      (if (< 0 d) (<= d (+ r r)) (< (+ r r) d)))))
