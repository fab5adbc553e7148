;;; What a script sees without an import, and what it shares with `eval`.
;; only: -O0, -O2
;> (6 (1 2) 3 #t "b" own)
;> (1 2 (3 4))
;> (7 (8 8) 9 10)
;> (3 3)
(cond-expand (srfi-41 (define second (stream-car (stream-cdr (stream "a" "b"))))))
(define (add1 x) 'own)
(write (list (fold + 0 '(1 2 3)) (list-sort < '(2 1)) (fx+ 1 2) (condition? (make-error)) second (add1 1)))
(newline)

(define-record-type old (make-old x) old? (x old-x))
(define-record-type new (fields x))
(define-macro (both x) `(list ,x ,x))
(write (list (old-x (make-old 1)) (new-x (make-new 2)) (receive all (values 3 4) all)))
(newline)

(define setting 7)
(define before (eval 'setting (interaction-environment)))
(eval '(set! setting (sub1 10)) (interaction-environment))
(eval '(define (cube x) 10) (interaction-environment))
(write (list before (eval '(both 8) (interaction-environment)) setting (cube 1)))
(newline)

(define ((adder a) b) (+ a b))
(define-syntax (one form) #'1)
(define-syntax twice (let () (syntax-rules () ((_ x) (list x x)))))
(write (twice (eval '((adder one) 2) user-initial-environment)))
(newline)
