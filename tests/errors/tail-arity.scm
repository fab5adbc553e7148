;;; A tail call leaves no frame, yet a wrong count points at it.
;; status: 70
;! error: the procedure at tail-arity.scm:10:7: expected 1 argument, found 2
;!   at tail-arity.scm:8:18 in call
;!   from tail-arity.scm:10:1
(import (scheme base))

(define (call f) (f 1 2))

(call (lambda (x) x))
