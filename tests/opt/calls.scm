;;; Code pointer fetches, procedure checks and dispatch.

(import (scheme base) (test check) (test opaque))

;; Recursive, so that its calls stay calls.
(define (depth tree)
  (if (pair? tree) (+ 1 (depth (car tree))) 0)) ;= call direct, free-of code_refs, free-of procedure_checks

(define stored (vector depth))
(check ((vector-ref stored (opaque 0)) (opaque '((a)))) => 2) ;= call direct, free-of code_refs

(define (height tree)
  (if (pair? tree) (+ 1 (height (cdr tree))) 0))

(define two (vector depth height))
(define (call-one-of-two index) ((vector-ref two index) '((a) b c))) ;= call dispatch, free-of code_refs
(check (call-one-of-two (opaque 0)) => 2)
(check (call-one-of-two (opaque 1)) => 3)

(define many (vector (lambda () 0) (lambda () 1) (lambda () 2) (lambda () 3) (lambda () 4)))
(define (call-one-of-many index) ((vector-ref many index))) ;= pays code_refs, free-of procedure_checks
(check (call-one-of-many (opaque 3)) => 3)

(define mixed (vector depth 'not-a-procedure))
(define (call-mixed index) ((vector-ref mixed index) '(a))) ;= pays procedure_checks
(check (call-mixed (opaque 0)) => 1)
(check-error (call-mixed (opaque 1)) "expected a procedure")

(define changing depth)
(define (call-changing) (changing '((a) b c)))
(check (call-changing) => 2)
(set! changing height)
(check (call-changing) => 3)

(define (count-rest first . rest) ;= no-arity-check
  (if (null? rest) 0 (+ 1 (count-rest first))))
(check (count-rest (opaque 1) 2 3) => 1)

(checks-passed) ;> ok
