;;; Halves a list of 200 by recursion. The size is the number of thousands of runs.
;; args: 1

(import (scheme base) (scheme process-context) (scheme read) (scheme write))
(include "../common.scm")

(define (blanks n)
  (do ((n n (- n 1))
       (items '() (cons '() items)))
      ((= n 0) items)))

(define (halve items)
  (if (null? items)
      '()
      (cons (car items) (halve (cddr items)))))

(define (halve-often items)
  (do ((i 1000 (- i 1))
       (half '() (halve items)))
      ((= i 0) half)))

(let ((items (blanks (opaque 200))))
  (check-answer (repeat (benchmark-size 1500) (lambda () (halve-often items))) (blanks 100))) ;> ok
