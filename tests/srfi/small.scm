;; SRFI 31, 37, 45, 98, 111, 145 and 227.
;; only: -O0, -O2
;; env: COLOUR=teal
;> ok
(import (scheme base) (scheme box) (srfi 31) (srfi 37) (srfi 45) (srfi 98) (srfi 111)
        (srfi 145) (srfi 227) (srfi 227 definition) (test check) (test opaque))

(check ((rec (count . items) (if (null? items) 0 (+ 1 (apply count (cdr items))))) 'a 'b) => 2)
(check (let ((pair (rec self (cons 1 (lambda () self))))) (eq? ((cdr pair)) pair)) => #t)

(check (force (let next ((n 100)) (if (= n 0) (eager 'done) (lazy (next (- n 1)))))) => 'done)
(check (let ((inner (delay 1))) (eq? (force (eager inner)) inner)) => #t)

(check (get-environment-variable "COLOUR") => "teal")
(check (car (member '("COLOUR" . "teal") (get-environment-variables))) => '("COLOUR" . "teal"))

(check (let ((b (box 1))) (set-box! b 2) (list (unbox b) (box? b) (box? '(2)))) => '(2 #t #f))
(check-error (map unbox (list (box 1) 1)) "box")

(check (assume (memv 2 '(1 2)) (error "unused")) => '(2))
(check-error (assume (< 2 1) "order" 3) "an assumption is false: (< 2 1) \"order\" 3")

(define n 1)
(define outer (opt-lambda (n (m (* n 10)) (k 0) . rest) (list n m k rest)))
(check (list (outer 5) (outer 5 6) (outer 5 6 7 8)) => '((5 10 0 ()) (5 6 0 ()) (5 6 7 (8))))
(check ((opt*-lambda (n (m (* n 10)) (k (+ m 1))) (list n m k)) 5) => '(5 50 51))
(check (list (let-optionals '(2) (n (m n)) (list n m)) (let-optionals* '(2) (n (m n)) (list n m)))
       => '((2 1) (2 2)))
(define-optionals (plain (a 1)) a)
(define-optionals* (chained a (b a)) (list a b))
(check (list (plain) (chained 3) ((opt-lambda all all) 1)) => '(1 (3 3) (1)))
(check-error (apply plain (opaque '(1 2))) "argument")

(define (note option name value seen count) (values (cons (list name value) seen) (+ count 1)))
(define output (option '(#\o "output") #t #f note))

(define (parse . arguments)
  (let-values (((seen count)
                (args-fold arguments
                           (list (option '(#\v "verbose") #f #f note) output
                                 (option '(#\c "colour") #f #t note))
                           (lambda (option name value seen count)
                             (values (cons (list '? (option-names option) value) seen) count))
                           (lambda (operand seen count) (values (cons operand seen) count))
                           '() 0)))
    (cons count (reverse seen))))

(check (parse "-vvo" "a" "-ob" "-" "x" "-c" "y" "-cred")
       => '(6 (#\v #f) (#\v #f) (#\o "a") (#\o "b") "-" "x" (#\c #f) "y" (#\c "red")))
(check (parse "--output=a=b" "--output" "c" "--colour" "--verbose" "--" "-v" "--")
       => '(4 ("output" "a=b") ("output" "c") ("colour" #f) ("verbose" #f) "-v" "--"))
(check (parse "-xv" "--other=" "-o") => '(2 (? (#\x) #f) (#\v #f) (? ("other") "") (#\o #f)))
(check (list (option? output) (option-required-arg? output) (option-optional-arg? output)
             (eq? (option-processor output) note))
       => '(#t #t #f #t))
(checks-passed)
