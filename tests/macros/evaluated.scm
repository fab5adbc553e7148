;;; Procedural macros in evaluated code.
;; only: -O0, -O2
;; stress: 997
;> ok
(import (rnrs) (rnrs eval) (scheme repl) (only (schemec macros) macroexpand) (test check))

(define (run form) (eval form (interaction-environment)))
(run '(import (rnrs syntax-case) (schemec macros) (only (rnrs) identifier-syntax)))
(run '(define-syntax unless-zero
        (lambda (form)
          (syntax-case form ()
            ((_ test body) #'(let ((value test)) (if (zero? value) 'zero body)))))))
(run '(define-macro (doubled x) (helper x)))
(run '(define (helper x) `(* 2 ,x)))
(check (run '(let ((value 4)) (unless-zero 1 (doubled value)))) => 8)
(check (macroexpand (list 'doubled 3)) => '(* 2 3))

;; Objects of the program pass through, and others in the same form keep their identity though the
;; transformer causes collections.
(run '(define-macro (wasteful x) (make-list 200000 0) x))
(let ((data (list 1 2)) (text (string #\a)))
  (check (map eq? (run `(list ',data (wasteful ,text) (wasteful ',car) ',data)) (list data text car data))
         => '(#t #t #t #t)))
(run `(define-macro (embedded) (list ,vector 1)))
(check (run '(embedded)) => '#(1))

;; What a transformer raises reaches the caller of `eval`, and however it is left, `eval` goes on.
(run '(define-macro (raising) (raise 'thrown)))
(check (guard (object (#t object)) (run '(define lost (raising)))) => 'thrown)
(check-error (run 'lost) "lost is not defined")
(check (guard (problem ((syntax-violation? problem) (condition-who problem))) (run '(unless-zero)))
       => 'unless-zero)
(check (call/cc (lambda (leave) (run `(let-syntax ((m (lambda (form) (,leave 'left)))) (m) (m))))) => 'left)
(check (run '(doubled 5)) => 10)

;; A transformer may call `eval`, on a form that has macros of its own.
(run '(define-macro (now form) (eval form (interaction-environment))))
(check (run '(now (+ 1 (now (doubled 3))))) => 7)

;; Macros and their syntax objects outlive the expander's collections.
(do ((turn 0 (+ turn 1))) ((= turn 100))
  (run `(define-syntax latest (let ((kept #'(list ,turn))) (lambda (form) kept))))
  (run '(letrec-syntax ((local (identifier-syntax latest))) (define ignored local))))
(check (run '(list latest (unless-zero 0 1))) => '((99) zero))
(checks-passed)
