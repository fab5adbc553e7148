;;; Handlers, guard and error objects.
;> ok
(import (scheme base) (test check))

(check (with-exception-handler (lambda (e) (* e 2)) (lambda () (+ 1 (raise-continuable 20)))) => 41)
(check (guard (e ((assq 'a e) => cdr) ((assq 'b e))) (raise '((a . 1)))) => 1)
(check (guard (e ((assq 'a e) => cdr) ((assq 'b e))) (raise '((b . 2)))) => '(b . 2))
(check (guard (e (else 'outer)) (guard (e ((string? e) 'inner)) (raise 1))) => 'outer)
(check (call-with-values (lambda () (guard (e (#f #f)) (values 1 2))) list) => '(1 2))
(check (guard (e ((error-object? e) (cons (error-object-message e) (error-object-irritants e))))
         (error "bad" 1 'two))
       => '("bad" 1 two))
(check (guard (e (#t (list (error-object? e) (file-error? e) (read-error? e)))) (car 1))
       => '(#t #f #f))

;; A handler runs with the handlers outside it.
(check (with-exception-handler
        (lambda (e) (list 'outer e))
        (lambda ()
          (with-exception-handler (lambda (e) (raise-continuable (list 'inner e)))
                                  (lambda () (raise-continuable 0)))))
       => '(outer (inner 0)))

;; A guard that declines goes back to the raise, which can then continue.
(check (let ((trail '()))
         (define (note! event) (set! trail (cons event trail)))
         (with-exception-handler
          (lambda (e) (note! 'handler) 'continued)
          (lambda ()
            (guard (e ((begin (note! 'test) #f) #f))
              (dynamic-wind (lambda () (note! 'in))
                            (lambda () (note! (raise-continuable 0)))
                            (lambda () (note! 'out))))))
         (reverse trail))
       => '(in out test in handler continued out))

;; Leaving by a continuation takes the handler away.
(check (guard (e (#t (list 'outer e)))
         (call/cc (lambda (k) (with-exception-handler (lambda (e) 'inner) (lambda () (k 0)))))
         (raise-continuable 1))
       => '(outer 1))

(check-error (with-exception-handler list (lambda () (raise 'oops))) "cannot be continued: oops")
(check-error (with-exception-handler list (lambda () (car 1))) "car: expected a pair, found 1")
(check-error (with-exception-handler 1 list) "expected a procedure, found 1")
(checks-passed)
