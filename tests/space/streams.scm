;; The loops of SRFI 41 do not keep the part of a stream that they have passed.
;; only: -O0, -O2
;; stress: off
;; peak-memory: 64M
(import (scheme base) (scheme write) (srfi 41))

(define far 1000000)

(write (list (stream-ref (stream-filter (lambda (n) (>= n far)) (stream-from 0)) 1)
             (stream-car (stream-drop far (stream-from 0)))
             (stream-fold + 0 (stream-range 0 far))))
(newline) ;> (1000001 1000000 499999500000)
