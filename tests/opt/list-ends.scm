;;; A test for the end of a list does the work of the check for a pair, and errors keep their order.

(import (scheme base) (test check) (test opaque))

(define (shorter? a b)
  (cond ((null? b) #f)
        ((null? a) #t)
        (else (shorter? (cdr a) (cdr b)))))
(define (compare a b) (shorter? (opaque a) (opaque b)))
(check (list (compare '(1) '(1 2)) (compare '(1 2) '(1)) (compare '() 'b)) => '(#t #f #t))
(check-error (compare '(1 . a) '(1 . b)) "found a")
(check-error (compare '(1 2) '(1 . b)) "found b")

(define visits 0)
(define (visit-all items)
  (unless (eq? items '())
    (set! visits (+ visits 1))
    (visit-all (cdr items))))
(check-error (visit-all (opaque '(1 2 . 3))) "found 3")
(check visits => 3)

;; A check at the top of a loop may come before it, but not before an effect.
(define (count-to limit)
  (do ((i 0 (+ i 1))) ((begin (set! visits 0) (>= i limit))) (opaque i)))
(check-error (count-to (opaque 'far)) "found far")
(check visits => 0)

(checks-passed) ;> ok
