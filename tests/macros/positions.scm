;;; A backtrace points into the templates and operands of procedural macros.
;; status: 70
(import (rnrs) (only (schemec macros) define-macro))
(define-syntax first-of (lambda (form) (syntax-case form () ((_ x) #'(begin (car x))))))
(define-macro (listed form) `(list ,form))
(define (f x) (listed (g x)))
(define (g x) (first-of x))
(f (length (command-line)))
;! error: car: expected a pair, found 1
;! at positions.scm:4:77 in g
;! from positions.scm:6:23 in f
;! from positions.scm:8:1
