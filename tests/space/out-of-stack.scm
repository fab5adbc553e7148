;; env: SCHEMEC_STACK_LIMIT=16M
;; peak-memory: 32M
;; status: 70
;> flushed
;! error: out of stack: the limit is 16M; raise it with SCHEMEC_STACK_LIMIT
;!   recursing at out-of-stack.scm:9:26 in endless
(import (scheme base))

(define (endless n) (+ 1 (endless n)))

(write-string "flushed\n")
(endless 0)
