;;; The Takeuchi function: calls and small integers. The size is the number of runs.
;; args: 1

(import (scheme base) (scheme process-context) (scheme read) (scheme write))
(include "../common.scm")

(define (tak x y z)
  (if (not (< y x))
      z
      (tak (tak (- x 1) y z)
           (tak (- y 1) z x)
           (tak (- z 1) x y))))

(let ((x (opaque 18)) (y (opaque 12)) (z (opaque 6)))
  (check-answer (repeat (benchmark-size 3000) (lambda () (tak x y z))) 7)) ;> ok
