;;; Each failure of a macro is an error at its use, and the others are still found.
;; only: -O0
;; status: 1
(import (rnrs))
(define (second-of x) (car (cdr x)))
(define-syntax crashing (lambda (form) (list (second-of '(1)))))
(define-syntax refusing
  (lambda (form) (syntax-case form () ((_ a b) (syntax-violation #f "needs a name" form #'b)))))
(define-syntax raw (lambda (form) '(car x)))
(define-syntax leaking (lambda (form) #'form))
(define-syntax opaque (lambda (form) car))
(define-syntax endless (lambda (form) (let deeper () (+ 1 (deeper)))))
(crashing)
;! error: the macro `crashing` failed: car: expected a pair, found ()
;! failures.scm:13:1
;! at failures.scm:5:23 in second-of
;! from failures.scm:6:46
(refusing 1 2)
;! error: refusing: needs a name
;! failures.scm:18:13
(refusing)
;! error: refusing: this matches no clause of `syntax-case`
(raw)
;! its output has the symbol `car`
(opaque)
;! its output has #<procedure car>, which cannot be compiled
(endless)
;! the recursion is too deep
(set! raw 1)
;! raw: this is syntax, not a variable
(let ((local 1)) (let-syntax ((early (lambda (form) local))) (early)))
;! `local` has no value while macros are expanded
(define-syntax unused (lambda (form) (syntax-case form () ((_ x) x))))
;! `x` is a pattern variable
(define-syntax number (+ 1 2))
;! cannot make this transformer
