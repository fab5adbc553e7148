;; stress: 5000
;; Evaluated code is expanded as compiled code is, though it shares symbols and other parts.
(import (scheme base) (scheme eval) (scheme repl) (scheme load) (scheme file) (test check))

(define base (environment '(scheme base)))
(define (run form) (eval form (interaction-environment)))

(let-syntax ((check (syntax-rules ()
                      ((_ expression . rest) (check (eval 'expression base) . rest)))))
  (include "../syntax/lib/shared-forms.scm" "../control/lib/reentered-inits.scm"))

(check (eval '(s:cond-expand ((s:not r7rs) 1) (s:else 2)) (environment '(prefix (scheme base) s:)))
       => 2)
(check-error (run '(quasiquote #0=(1 . #0#))) "cannot be circular")
(check-error (run '(list . #1=(1 2 3 . #1#))) "proper list")

;; A constant is the very object that was given, by whatever way it is quoted.
(let ((items (list 1 2)) (text (string #\a)) (table (vector 1)))
  (check (map eq? (run `(let-syntax ((q (syntax-rules () ((_ x) 'x)))) (list (q ,items) ,text ,table)))
              (list items text table))
         => '(#t #t #t))
  (run `(define-syntax held (syntax-rules () ((_ ,car) (,list ,text)) ((_ other) 'other))))
  (check (list (eq? (car (run `(held ,car))) text) (eq? (run `(held ,cdr)) cdr)) => '(#t #t)))

;; What can still be named outlasts the expander's collections.
(define (fresh n) (string->symbol (string-append "name-" (number->string n))))
(define (churn)
  (do ((n 0 (+ n 1))) ((= n 150))
    (run `(define-values (scratch) (let ((,(fresh n) 1)) ,(fresh n))))))
(define (save path text) (call-with-output-file path (lambda (port) (write-string text port))))

(run '(define-syntax define-counter
        (syntax-rules ()
          ((_ next) (begin (define count 0)
                           (define-syntax next (syntax-rules () ((_) (begin (set! count (+ count 1)) count)))))))))
(run '(define-counter next!))
(run '(define-syntax define-counter (syntax-rules ())))
(run '(define (early) (set! late (+ late 1)) late))
(run '(define-library (kept) (export secret) (import (scheme base))
        (begin (define hidden "hidden") (define-syntax secret (syntax-rules () ((_) hidden))))))
(run `(define churn ,churn))
(save "long.scm" "(churn) (define-syntax wrong (syntax-rules () ((_) (if)))) (churn) (define loaded 'all)")
(define prefixed (environment '(prefix (scheme base) unusual:) '(kept)))
(check-error (run '(early)) "late is not defined")
(load "long.scm")
(run '(define late 1))
(churn)
(check (run '(list (next!) (next!) (early) loaded)) => '(1 2 2 all))
(check (run `(held ,car)) => '("a"))
(check (eval '(unusual:list (secret)) prefixed) => '("hidden"))
(check-error (run '(wrong)) "long.scm:1:52")

;; A library that a failed form defined is taken back, and names differ by their parts.
(check-error (run '(begin (define-library (lost) (export)) (if))) "malformed `if`")
(check-error (environment '(lost)) "cannot find")
(check-error (environment '(scheme/base)) "cannot find the library (scheme/base)")
(check-error (environment '(scheme || base)) "cannot find the library (scheme || base)")

(checks-passed)
;> ok
