;;; The Takeuchi function in continuation-passing style: closures and tail calls.
;;; The size is the number of runs.
;; args: 1

(import (scheme base) (scheme process-context) (scheme read) (scheme write))
(include "../common.scm")

(define (cpstak x y z)
  (define (tak x y z return)
    (if (not (< y x))
        (return z)
        (tak (- x 1) y z
             (lambda (first)
               (tak (- y 1) z x
                    (lambda (second)
                      (tak (- z 1) x y
                           (lambda (third) (tak first second third return)))))))))
  (tak x y z (lambda (answer) answer)))

(let ((x (opaque 18)) (y (opaque 12)) (z (opaque 6)))
  (check-answer (repeat (benchmark-size 2500) (lambda () (cpstak x y z))) 7)) ;> ok
