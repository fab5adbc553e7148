;;; Arity checks and argument counts.

(import (scheme base) (test check) (test opaque))

(define agreeing
  (vector (lambda (x) (+ x 0)) ;= no-arity-check
          (lambda (x) (+ x 1)) (lambda (x) (+ x 2)) (lambda (x) (+ x 3)) (lambda (x) (+ x 4))))
(define (call-agreeing index) ((vector-ref agreeing index) index)) ;= call indirect, free-of argc_loads
(check (call-agreeing (opaque 2)) => 4)

(define differing
  (vector (lambda (x) (+ x 0)) ;= no-arity-check
          (lambda (x y) (+ x y)) ;= arity-check
          (lambda (x) (+ x 2)) (lambda (x) (+ x 3)) (lambda (x) (+ x 4))))
(define (call-differing index) ((vector-ref differing index) index)) ;= pays argc_loads
(check (call-differing (opaque 2)) => 4)
(check-error (call-differing (opaque 1)) "2 arguments")

(define (applied a b) (list a b)) ;= arity-check
(check (apply applied (opaque '(1 2))) => '(1 2))
(check-error (apply applied (opaque '(1))) "2 arguments")

(define (miscalled a) a) ;= arity-check
(check-error (miscalled 1 2) "1 argument")

(checks-passed) ;> ok
