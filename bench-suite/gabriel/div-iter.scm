;;; Halves a list of 200 with a loop. The size is the number of thousands of runs.
;; args: 1

(import (scheme base) (scheme process-context) (scheme read) (scheme write))
(include "../common.scm")

(define (blanks n)
  (do ((n n (- n 1))
       (items '() (cons '() items)))
      ((= n 0) items)))

(define (halve items)
  (do ((items items (cddr items))
       (half '() (cons (car items) half)))
      ((null? items) half)))

(define (halve-often items)
  (do ((i 1000 (- i 1))
       (half '() (halve items)))
      ((= i 0) half)))

(let ((items (blanks (opaque 200))))
  (check-answer (repeat (benchmark-size 2000) (lambda () (halve-often items))) (blanks 100))) ;> ok
