;; Evaluated records have their real fields, and mix with compiled ones and with conditions.
;; only: -O0, -O2
;> ok
(import (except (scheme base) define-record-type) (scheme eval) (scheme write)
        (rnrs records syntactic) (rnrs conditions) (test check))

(define (run form)
  (eval form (environment '(except (scheme base) define-record-type) '(rnrs records syntactic)
                          '(rnrs conditions))))
(define (written x)
  (let ((port (open-output-string))) (write x port) (get-output-string port)))

(define-record-type point (fields x y) (protocol (lambda (new) (lambda (x) (new x (- x))))))

(define made
  ((run '(lambda (type descriptor)
           (define-record-type heavy
             (parent-rtd type descriptor)
             (fields (mutable mass))
             (protocol (lambda (n) (lambda (x) ((n x) 0)))))
           (define-record-type named (parent heavy) (fields name)
             (protocol (lambda (n) (lambda (name) ((n 2) name)))))
           (let ((named (make-named 'n)))
             (heavy-mass-set! named 5)
             (list named (heavy? named) (named? (make-heavy 1)) (heavy-mass named)))))
   (record-type-descriptor point) (record-constructor-descriptor point)))
(check (written made) => "(#<named 2 -2 5 n> #t #f 5)")
(check (list (point? (car made)) (point-y (car made))) => '(#t -2))

(define late
  (run '(let () (define-condition-type &late &error make-late late? (minutes late-minutes))
          (condition (make-late 5) (make-message-condition "late")))))
(check (list (error? late) (violation? late) (error-object-message late)) => '(#t #f "late"))
(check (guard (c (#t (undefined-violation? c))) (eval 'missing)) => #t)
(check-error (run '(let () (define-record-type a (fields x)) (a-x 1))) "a record of type a, found 1")

(checks-passed)
