;; Data of a million elements, or nested that deep.
;; stress: off
;> ok
(import (scheme base) (scheme read) (scheme write) (test check))

(define size 1000000)
(define numbers (do ((n size (- n 1)) (result '() (cons n result))) ((= n 0) result)))

(define (nested wrap) (do ((n 0 (+ n 1)) (x '() (wrap x))) ((= n size) x)))

(define (text-of print x)
  (let ((port (open-output-string)))
    (print x port)
    (get-output-string port)))

(define (reads-back? print x)
  (equal? (read (open-input-string (text-of print x))) x))

(check (length (append numbers numbers (reverse numbers))) => (* 3 size))
(check (equal? (list-copy numbers) (map (lambda (n) n) numbers)) => #t)
(check (equal? (vector->list (vector-map + (list->vector numbers))) numbers) => #t)
(check (list (memv size numbers) (member "a" numbers)) => (list (list size) #f))
(check (string-length (apply string-append (make-list size "ab"))) => (* 2 size))
(check (length (apply append (make-list size '(1)))) => size)

(check (reads-back? write numbers) => #t)
(check (reads-back? write (nested list)) => #t)
(check (reads-back? write-shared (nested (lambda (x) (vector x 1)))) => #t)
(check (equal? (nested list) (list (nested list))) => #f)

(define ring (list-copy numbers))
(set-cdr! (list-tail ring (- size 1)) ring)
(check (reads-back? write ring) => #t)
(check (equal? ring (append numbers ring)) => #t)
(check-error (length ring) "length: expected a proper list, found (1 2 3 4")

;; A large vector is old from the start, so a copy into it must be remembered.
(define old (make-vector size #f))
(do ((at 0 (+ at 2))) ((= at size))
  (vector-copy! old at (vector (list at) (list (+ at 1)))))
(check (equal? (vector-map car old) (vector-append '#(0) (vector-copy (list->vector numbers) 0 (- size 1))))
       => #t)

(checks-passed)
