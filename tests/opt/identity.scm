;;; A closure that is compared is made each time, even if it captures nothing.

(import (scheme base) (test check) (test opaque))

(define (make-token)
  (lambda () 'token)) ;= closure heap
(define tokens (do ((i 0 (+ i 1)) (made '() (cons (make-token) made))) ((= i (opaque 2)) made)))
(check (eq? (car tokens) (cadr tokens)) => #f)
(check (eq? (car tokens) (car tokens)) => #t)

(define (make-again)
  (let* ((again #f) (made '()))
    (call/cc (lambda (k) (set! again k)))
    (set! made (cons (lambda () 'token) made))
    (if (null? (cdr made)) (again #f) made)))
(check (apply eq? (make-again)) => #f)

(checks-passed) ;> ok
