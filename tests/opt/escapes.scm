;;; Continuations that are only used to return.

(import (scheme base) (test check) (test opaque))

(define (first-negative items)
  (call/cc
   (lambda (return)
     (for-each (lambda (item) (when (< item 0) (return item))) items)
     #f)))
(check (first-negative (opaque '(1 -2 -3))) => -2)
(check (first-negative (opaque '(1))) => #f)

(define trail '())
(define (leave-through-wind)
  (call/cc
   (lambda (return)
     (dynamic-wind (lambda () (set! trail (cons 'in trail)))
                   (lambda () (return 'left))
                   (lambda () (set! trail (cons 'out trail)))))))
(check (leave-through-wind) => 'left)
(check trail => '(out in))

(define saved #f)
(define (save-or-return x)
  (call/cc
   (lambda (return)
     (if x (return x) (set! saved return))
     0)))
(check (let ((n (save-or-return (opaque #f)))) (if (< n 2) (saved (+ n 1)) n)) => 2)

(checks-passed) ;> ok
