;;; The Takeuchi function, returning through continuations. The size is the number of runs.
;; args: 1

(import (scheme base) (scheme process-context) (scheme read) (scheme write))
(include "../common.scm")

(define (ctak x y z)
  (call/cc (lambda (return) (tak return x y z))))

(define (tak return x y z)
  (if (not (< y x))
      (return z)
      (call/cc
       (lambda (return)
         (tak return
              (call/cc (lambda (return) (tak return (- x 1) y z)))
              (call/cc (lambda (return) (tak return (- y 1) z x)))
              (call/cc (lambda (return) (tak return (- z 1) x y))))))))

(let ((x (opaque 18)) (y (opaque 12)) (z (opaque 6)))
  (check-answer (repeat (benchmark-size 700) (lambda () (ctak x y z))) 7)) ;> ok
