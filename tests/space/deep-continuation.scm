;;; A continuation of any depth is collected, compared, printed and resumed.
;; peak-memory: 256M
;; stress: off
;> ok
(import (scheme base) (scheme write) (test check))

(define depth 1000000)
(define kept #f)

(define (nest n)
  (if (= n 0)
      (call/cc (lambda (k) (set! kept k) 0))
      (let ((cell (list 1))) (+ (nest (- n 1)) (car cell)))))

(define (printed object)
  (let ((port (open-output-string)))
    (write object port)
    (get-output-string port)))

(define sums '())
(let ((sum (nest depth))) (set! sums (cons sum sums)))
(check (length (make-list 3000000 0)) => 3000000)
(check (equal? (list kept) (list kept)) => #t)
(check (equal? kept (call/cc values)) => #f)
(check (printed kept) => (printed (call/cc values)))
(when (null? (cdr sums)) (kept 1))
(check sums => (list (+ depth 1) depth))
(checks-passed)
