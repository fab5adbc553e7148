;;; A large number is computed again after a call, and not kept in each frame.
;; peak-memory: 32M
;; env: SCHEMEC_HEAP_LIMIT=32M
;; stress: off
(import (scheme base) (scheme write))

(define large (expt 2 100000))

(define (descend n)
  (if (or (= n 0) (< (+ large n) 0))
      0
      (let ((depth (descend (- n 1))))
        (if (< (+ large n) 0) depth (+ depth 1)))))

(write (descend 10000)) ;> 10000
(newline)
