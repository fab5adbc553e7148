;;; Data of any depth are collected, compared and printed on a small stack.
;; env: SCHEMEC_STACK_LIMIT=1M
;; peak-memory: 400M
;; stress: off
;> ok
(import (scheme base) (scheme write) (test check))

(define depth 1000000)

(define (nest wrap)
  (do ((i 0 (+ i 1)) (data 0 (wrap data))) ((= i depth) data)))

(define (printed-length print data)
  (let ((port (open-output-string)))
    (print data port)
    (string-length (get-output-string port))))

(define (check-shape wrap length)
  (let ((data (nest wrap)))
    (check (equal? data (nest wrap)) => #t)
    (check (equal? (wrap data) data) => #f)
    (check (printed-length write data) => length)
    (check (printed-length display data) => length)))

(check-shape list (+ (* 2 depth) 1))
(check-shape vector (+ (* 3 depth) 1))
(check-shape (lambda (rest) (cons 0 rest)) (+ (* 2 depth) 5))

(check ((nest (lambda (inner) (lambda () (if inner 'outermost inner))))) => 'outermost)
(check (procedure? (nest (lambda (inner) (car (cons (call/cc values) inner))))) => #t)
(checks-passed)
