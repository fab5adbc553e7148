;;; A failure inside a built-in procedure points at the user's call, even a tail call.
;; status: 70
;! error: length: expected a proper list, found 5
;!   at built-in.scm:8:18 in size
;!   from built-in.scm:10:1
(import (scheme base))

(define (size x) (length x))

(size 5)
