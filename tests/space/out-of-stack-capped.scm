;; peak-memory: 64M
;; address-space: 256M
;; status: 70
;> flushed
;! error: out of stack
;! raise it with SCHEMEC_STACK_LIMIT and ulimit -v
(import (scheme base))

(define (endless n) (+ 1 (endless n)))

(write-string "flushed\n")
(endless 0)
