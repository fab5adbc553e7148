;; SRFI 2, 8 and 26, and those that R7RS absorbed.
;> ok
(import (only (scheme base) define lambda let quote set! begin list + * = > values cons car =>)
        (srfi 2) (srfi 6) (srfi 8) (srfi 9) (srfi 11) (srfi 16) (srfi 23) (srfi 26) (srfi 39)
        (scheme read) (scheme write) (test check))

(check (list (and-let* ()) (and-let* () 1 2) (and-let* ((x 3))) (and-let* (((+ 2 2)))))
       => '(#t 2 3 4))
(check (let ((x 5) (no #f)) (list (and-let* (x)) (and-let* (no) 1) (and-let* (x ((> x 9))) 1)))
       => '(5 #f #f))
(check (and-let* ((x 1) (x (+ x 1)) ((= x 2))) (define y (* x x)) y) => 4)
(check (and-let* ((x #f) (y (car x))) y) => #f)

(check (receive (a . rest) (values 1 2 3) (list a rest)) => '(1 (2 3)))
(check (receive all (values) all) => '())

(check (list ((cut list)) ((cut list 1 <> 3 <>) 2 4) ((cut <> 1 2) +)) => '(() (1 2 3 4) 3))
(check (list ((cut list 1 <...>) 2 3) ((cute list <> 2 <...>) 1 3 4)) => '((1 2 3) (1 2 3 4)))
(check (let ((n 1))
         (let ((late (cut list n <>)) (early (cute list n (+ n 1) <>)))
           (set! n 5)
           (list (late 0) (early 0))))
       => '((5 0) (1 2 0)))

(check (let ((port (open-output-string)))
         (write (read (open-input-string "(a . (b))")) port)
         (get-output-string port))
       => "(a b)")

(define-record-type cell (make-cell content) cell? (content cell-content))
(check (list (cell? 1) (cell-content (make-cell 2))) => '(#f 2))
(check (let-values (((a b) (values 1 2))) (let*-values (((a) (+ a b)) ((b) (* a a))) (cons a b)))
       => '(3 . 9))
(check ((case-lambda ((a) 'one) ((a b) 'two)) 1 2) => 'two)
(check-error (error "reason" 1 "a") "reason 1 \"a\"")
(check (let ((p (make-parameter 1 (lambda (n) (* n 10))))) (list (p) (parameterize ((p 2)) (p))))
       => '(10 20))

(checks-passed)
