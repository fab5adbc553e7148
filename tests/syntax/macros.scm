(import (scheme base) (test check))

(define-syntax define-rule
  (syntax-rules ()
    ((_ (name . pattern) template) (define-syntax name (syntax-rules () ((_ . pattern) template))))))

;; A macro's names neither capture nor are captured.
(define-rule (exchange! a b) (let ((saved a)) (set! a b) (set! b saved)))
(check (let ((saved 1) (other 2)) (exchange! saved other) (list saved other)) => '(2 1))
(check (let ((let 1) (set! 2)) (exchange! let set!) (list let set!)) => '(2 1))
(check (let ((x 'outer))
         (let-syntax ((get (syntax-rules () ((_) x))))
           (let ((x 'inner)) (list x (get)))))
       => '(inner outer))
(check (let ((f (lambda () 'procedure)))
         (let-syntax ((f (syntax-rules () ((_) 'macro))) (g (syntax-rules () ((_) (f)))))
           (g)))
       => 'procedure)
(check (letrec-syntax ((even (syntax-rules () ((_) #t) ((_ x . more) (odd . more))))
                       (odd (syntax-rules () ((_) #f) ((_ x . more) (even . more)))))
         (list (even 1 2) (even 1)))
       => '(#t #f))

(define-rule (define-counter next) (begin (define n 0) (define (next) (set! n (+ n 1)) n)))
(define n 'mine)
(define-counter tick)
(define-counter tock)
(tick)
(check (list (tick) (tock) n) => '(2 1 mine))

(check (let ()
         (define (early) (uses-later))
         (define-rule (uses-later) later)
         (define later 5)
         (early))
       => 5)

;; A literal matches by binding.
(define-syntax direction (syntax-rules (up) ((_ up) 'literal) ((_ other) 'variable)))
(check (list (direction up) (let ((up 1)) (direction up))) => '(literal variable))
(define-syntax marks (syntax-rules (_ ...) ((m _) 'underscore) ((m ...) 'dots) ((m x) 'other)))
(check (list (marks _) (marks ...) (marks a)) => '(underscore dots other))

(define-syntax shape
  (syntax-rules ()
    ((_ 1) 'one)
    ((_ "s" #\c) 'constants)
    ((_ #(a b ... c)) '(c b ... a))
    ((_ (a ... y z . tail)) '(tail z y a ...))
    ((_ _ _ . _) 'several)))
(check (list (shape 1) (shape "s" #\c) (shape #(1 2 3 4)) (shape "s" 2))
       => '(one constants (4 2 3 1) several))
(check (list (shape (1 2 3 . 4)) (shape (1 2))) => '((4 3 2 1) (() 2 1)))

(define-rule (regroup (key value ...) ...) '((value ... ...) ((key value) ... ...) #((key key ...) ...)))
(check (regroup (a 1 2) (b) (c 3))
       => '((1 2 3) ((a 1) (a 2) (c 3)) #((a a b c) (b a b c) (c a b c))))
(define-rule (product (x ...) (y ...)) '((x y ...) ...))
(check (product (1 2) (a b c)) => '((1 a b c) (2 a b c)))

(define-syntax dots (syntax-rules etc () ((_ x etc) '((x ...) etc (etc etc)))))
(check (dots 1 2) => '((1 ...) (2 ...) etc))
(define-syntax define-lister
  (syntax-rules ()
    ((_ name first) (define-syntax name (syntax-rules () (... ((_ x ...) (list first x ...))))))))
(define-lister from-zero 0)
(check (from-zero 1 2) => '(0 1 2))

;; A name that is passed in stays distinct from the same name in the template.
(define-rule (define-pairing name x) (define-rule (name y) '(x y)))
(define-pairing pair-with-y y)
(check (pair-with-y 1) => '(y 1))

(define-rule (ring) '#0=(a b . #0#))
(check (let ((r (ring))) (list (car r) (cadr r) (car (cddr r)) (cadr (cddr r)))) => '(a b a b))
(check (let ((shared '(#1=(x) #1#))) (eq? (car shared) (cadr shared))) => #t)

(define-syntax my-if if)
(check (my-if #f 1 2) => 2)

(checks-passed)
;> ok
