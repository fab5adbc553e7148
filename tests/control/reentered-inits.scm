;; Each variable of a `letrec`, a `letrec*` or a body is one location, however often its init returns.
;; The same forms are evaluated in tests/eval/expansion.scm.
(import (scheme base) (test check))

(include "lib/reentered-inits.scm")

;; The continuation may be taken by any procedure that the init calls, under any name.
(define again #f)
(define capture call-with-current-continuation)
(define (mark value) (capture (lambda (k) (set! again k) value)))
(define (keep! k) (set! again k))
(define (through thunk) (car (map (lambda (f) (f)) (list thunk))))

(define-syntax seen-after-reentry
  (syntax-rules ()
    ((_ init)
     (let ((first-reader #f))
       (define n init)
       (cond (first-reader (first-reader))
             (else (set! first-reader (lambda () n))
                   (again 2)))))))

(check (seen-after-reentry (mark 1)) => 2)
(check (seen-after-reentry (through (lambda () (mark 1)))) => 2)
(check (seen-after-reentry (call/cc keep!)) => 2)
(check (seen-after-reentry (apply call/cc (list keep!))) => 2)
(check (seen-after-reentry (call/cc (lambda (k) (keep! k)))) => 2)
(check (seen-after-reentry (call/cc (lambda (k) (let ((j k)) (for-each keep! (list j)))))) => 2)
(check (seen-after-reentry (call/cc (lambda (k) (let loop () (keep! (lambda (x) (k x))))))) => 2)
(check (seen-after-reentry (call/cc (lambda (k) (define (go x) (k x)) (keep! go)))) => 2)
(check (seen-after-reentry (call/cc (lambda all (keep! (car all))))) => 2)
(check (seen-after-reentry (call/cc (lambda (return) (return (mark 1))))) => 2)
(check (seen-after-reentry (let () (define inner (mark 1)) inner)) => 2)
(check (seen-after-reentry (guard (e (#t (mark e))) (raise 1))) => 2)
(check (seen-after-reentry (with-exception-handler mark (lambda () (raise-continuable 1)))) => 2)

;; So it is at the top level.
(define readers '())
(define top (mark 1))
(define twice-top (* 2 top))
(set! readers (cons (lambda () (list top twice-top)) readers))
(when (= top 1) (again 5))
(check (map (lambda (reader) (reader)) readers) => '((5 10) (5 10)))

(checks-passed)
;> ok
