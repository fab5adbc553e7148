;;; Every continuation is kept, so copying the stack for each would take terabytes.
;; peak-memory: 256M
;; stress: off
;> ok
(import (scheme base) (test check))

(define depth 200000)
(define kept '())
(define (keep!) (call/cc (lambda (k) (set! kept (cons k kept)) 1)))

(define (on-deep-stack thunk)
  (let nest ((n depth))
    (if (= n 0) (thunk) (+ 1 (nest (- n 1))))))

(check (on-deep-stack (lambda () (do ((i 0 (+ i (keep!)))) ((= i depth) 0)))) => depth)
(check (length kept) => depth)

;; One capture in each frame, on the way down and then on the way up.
(set! kept '())
(check (let nest ((n depth)) (if (= n 0) 0 (let ((one (keep!))) (+ one (nest (- n 1)))))) => depth)
(set! kept '())
(check (let nest ((n depth)) (if (= n 0) 0 (let ((sum (nest (- n 1)))) (+ sum (keep!))))) => depth)
(check (length kept) => depth)
(checks-passed)
