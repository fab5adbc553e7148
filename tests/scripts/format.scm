;; The `format` of (schemec script) and its kin print what Chez Scheme's do.
;; only: -O0, -O2
(import (scheme base) (scheme read) (scheme write) (schemec script) (test check)
        (only (rnrs conditions) condition-who condition-message condition-irritants))

(check (format "~5d|~5,'0d|~:d|~@d|~4a|~4@a|~4s|~7,3a|~3,,,'.a" 12 12 -1234567 5 'a 'b "c" 1 2)
       => "   12|00012|-1,234,567|+5|a   |   b|\"c\" |1      |2..")
(check (format #f "~x ~8,'0b ~o ~3r ~d ~c~@c" 255 5 8 5 'a #\a #\b) => "FF 00000101 10 12 a a#\\b")
(check (format "~f ~f ~f ~,2f ~8,3f ~,0f ~@f ~5f" 1 1200. 1e-7 1/3 3.14159 2.5 1. 3.14159)
       => "1.0 1200.0 0.0000001 0.33    3.142 3. +1.0 3.142")
(check (format "~,2f ~,2f ~,2f ~3,2f ~4f ~,2,2f ~3,1,,'#f ~6,1,,,'*f ~,1f" .125 2.675 -.001 .5 9.999 .1234 123.4 1 +inf.0)
       => "0.13 2.67 -0.00 .50 10.0 12.34 ### ***1.0 +inf.0")
(check (format "~e ~,1e ~9,2,2e ~$ ~1,4,8$" 1234.5 9.99 .005 2.5 3.14)
       => "1.2345e+3 1.0e+1  5.00e-03 2.50   0003.1")
(check (format "~g|~g|~g|~10,2g|~,3g|~g|~g" 1234.5 1e-5 1e20 3.14159 100. 12 +inf.0)
       => "1234.5|1.0e-5|1.0e+20|   3.1    |100.|12.|+inf.0")
(check (format "~{~a~^, ~}|~:{~a=~a ~}|~1{~a~}|~@{~a~^-~}" '(1 2) '((a 1) (b 2)) '(7 8) 1 2)
       => "1, 2|a=1 b=2 |7|1-2")
(check (format "~[a~;b~:;c~]~[a~] ~:[no~;yes~] ~@[x~a~]~@[y~a~] ~a dog~:p ~a fl~:@p" 5 1 #t 3 #f 1 2)
       => "c yes x3 1 dog 2 flies")
(check (format "~(AB cd~) ~:(ab cd~) ~@(ab CD~) ~:@(ab~)") => "ab cd Ab Cd Ab cd AB")
(check (format "~&a~5tb~3tc~2@td~&~&~2%~2~~n") => "a    b c  d\n\n\n~~\n")
(check (format "~a~*~a~:*~a ~va|~?~@? a~\n   b" 1 2 3 3 'x "~a" '(4) "~a" 5) => "133 x  |45 ab")
(check (format "~a ~s" '('a `(,b) "c" . #(#t ())) ''"a") => "('a `(,b) c . #(#t ())) (quote \"a\")")
(check (format "~a" (list 1e9 -1e10 .001 6.25e-5 (void) (eof-object) (box 1)))
       => "(1000000000.0 -1e10 0.001 6.25e-5 #<void> #!eof #&1)")
(check (string-tail (format "~a" (append (make-list 20000 0) '(1e10))) 40001) => "1e10)")
(check (let ((ring (list "a"))) (set-cdr! ring ring) (format "~a" ring)) => "#0=(a . #0#)")

(check-error (format "~a") "no more directives than arguments")
(check-error (format "~a" 1 2) "no more arguments than directives")
(check-error (format "~q" 1) "known directives")
(check-error (format "~{~a" '(1)) "whose directives are complete")
(check-error (format "~{x~}" '(1)) "whose loops use arguments")
(check-error (format "~f" 'a) "a real number")
(check-error (errorf 'me "got ~s" "x") "me: got \"x\"")
(check-error (assertion-violationf 'me "got ~s" "x") "got \"x\"")

(define (shown thunk) (guard (raised (#t (with-output-to-string (lambda () (display-condition raised))))) (thunk)))
(check (map shown (list (lambda () (error 'a "b" 1 "c")) (lambda () (error "b" "c")) (lambda () (raise 1))
                        (lambda () (assertion-violationf 'a "~a" 1))))
       => '("Exception in a: b with irritants (1 \"c\")" "Exception: b with irritant \"c\""
            "Exception occurred with non-condition value 1" "Exception in a: 1"))
(check (guard (raised (#t (list (condition-who raised) (condition-message raised) (condition-irritants raised)
                                (error-object-message raised))))
         (error 'a "b" 1))
       => '(a "b" (1) a))
(check (guard (raised (#t (condition/report-string raised))) (error "bad:" "a" 1)) => "bad: \"a\" 1")
(warning 'me "take care" 1) ;! Warning in me: take care with irritant 1
(check (write-to-string "a") => "\"a\"")

(check (with-output-to-string (lambda () (printf "~a" 1) (write-line "a") (display-string "b")))
       => "1\"a\"\nb")
(check (call-with-output-string (lambda (port) (fprintf port "~a" 1) (pp ''a port))) => "1'a\n")
(check (list (with-input-from-string "a b" read) (call-with-input-string "c" read)) => '(a c))
(check (list (console-input-port) (console-error-port)) => (list (current-input-port) (current-error-port)))
(with-output-to-string (lambda () (fprintf (console-output-port) "console~%"))) ;> console

(pretty-print '(define (walk tree)
                 (let loop ((rest tree) (total 0))
                   (cond ((null? rest) 'done)
                         (else (if (pair? rest)
                                   (loop (cdr rest) (combine-somehow total (walk (car rest))))
                                   total))))))
;> (define (walk tree)
;>   (let loop ([rest tree] [total 0])
;>     (cond
;>       [(null? rest) 'done]
;>       [else
;>        (if (pair? rest)
;>            (loop (cdr rest) (combine-somehow total (walk (car rest))))
;>            total)])))
(pretty-print (iota 25))
;> (0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22
;>  23 24)

(trace-define (depth n) (if (= n 0) 0 (+ 1 (depth (- n 1)))))
(depth 2)
;> |(depth 2)
;> | (depth 1)
;> | |(depth 0)
;> | |0
;> | 1
;> |2
(define (spin n) (if (= n 0) 'end (spin (- n 1))))
(trace spin)
(spin 1)
;> |(spin 1)
;> |(spin 0)
;> |end
(untrace spin)
(spin 1)
(trace-let once ((n 1)) ((trace-lambda inner () (values n "a"))))
;> |(once 1)
;> |(inner)
;> |1
;>  "a"
