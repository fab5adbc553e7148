;;; The Takeuchi function, with the lengths of lists for numbers. The size is the number of runs.
;; args: 1

(import (scheme base) (scheme process-context) (scheme read) (scheme write))
(include "../common.scm")

(define (tally n)
  (if (= n 0) '() (cons n (tally (- n 1)))))

(define (shorter? a b)
  (and (not (null? b))
       (or (null? a) (shorter? (cdr a) (cdr b)))))

(define (takl x y z)
  (if (not (shorter? y x))
      z
      (takl (takl (cdr x) y z)
            (takl (cdr y) z x)
            (takl (cdr z) x y))))

(let ((x (tally (opaque 18))) (y (tally (opaque 12))) (z (tally (opaque 6))))
  (check-answer (repeat (benchmark-size 600) (lambda () (takl x y z))) '(7 6 5 4 3 2 1))) ;> ok
