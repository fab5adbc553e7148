;; only: -O2
;; stress: off
;; peak-memory: 76M
;; However a form ends, and whatever it defines that no later form can name, it leaves nothing behind.
(import (scheme base) (scheme eval) (scheme repl) (scheme load) (scheme file) (test check))

(define base (environment '(scheme base)))
(define (run form) (eval form (interaction-environment)))

;; Names and strings are long, so that even a few thousand that leak pass the limit.
(define padding (make-string 20000 #\x))
(define (fresh n) (string->symbol (string-append padding (number->string n))))

(define (failures turns step)
  (do ((n 0 (+ n 1))
       (count 0 (+ count (guard (problem (#t 1)) (step n) 0))))
      ((= n turns) count)))

;; Quoted data are not copied. A table of this list's pairs alone would pass the limit.
(let ((long (make-list 1000000 1)))
  (check (eval `(car ',long) base) => 1))

(check (failures 400000 (lambda (n) (eval '(let ((a 1)) (if)) base))) => 400000)
(check (failures 4000 (lambda (n) (run `(let ((,(fresh n) 1)) ,(fresh n))))) => 0)
(check (failures 4000 (lambda (n) (run (fresh n)))) => 4000)
(check (failures 4000 (lambda (n) (run `(lambda () (set! ,(fresh n) 1))))) => 0)
(check (failures 4000 (lambda (n) (run `(begin (define ,(fresh n) 1) (if))))) => 4000)
(check (failures 4000 (lambda (n) (run `(define-syntax m (syntax-rules () ((_) ,(string-copy padding)))))))
       => 0)
(check (failures 4000 (lambda (n) (run '(define-values (a b) (values (make-vector 4000) 1))))) => 0)
(check (failures 4000 (lambda (n) (run `(define-record-type r (make-r) r? ,(fresh n))))) => 0)
(check (failures 4000 (lambda (n) (run '(begin (define-library (table) (export table) (import (scheme base))
                                                 (begin (define table (make-vector 4000))))
                                               (import (table))))))
       => 0)
(check (failures 4000 (lambda (n) (environment `(rename (scheme base) (car ,(fresh n)))))) => 0)
(check (failures 4000 (lambda (n) (environment '(scheme base) (list (fresh n))))) => 4000)
(check (failures 4000 (lambda (n)
                        (call-with-output-file "changing.scm"
                          (lambda (port)
                            (write-string padding port)
                            (write-string (if (odd? n) ")" (number->string n)) port)))
                        (load "changing.scm")))
       => 4000)

(checks-passed)
;> ok
