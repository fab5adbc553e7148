;;; A backtrace folds mutual recursion, and goes on through frames that were captured.
;; status: 70
;! error: too deep: "text" (1 2)
;!   at cycle.scm:12:35 in ping
;!   from cycle.scm:15:23 in pong
;!   from cycle.scm:13:12 in ping
;!   (those 2 calls, 100 times)
;!   from cycle.scm:17:1
(import (scheme base))

(define (ping n)
  (if (= n 0) (begin (call/cc id) (error "too deep:" "text" '(1 2)))
      (+ 1 (pong n))))

(define (pong n) (+ 1 (ping (- n 1))))
(define (id x) x)
(ping 100)
