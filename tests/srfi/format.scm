;; SRFI 28 and 48.
;; only: -O0, -O2
(import (scheme base) (srfi 28) (srfi 48) (test check))

(check (format "~a ~S~%~~~_~t~c" '("a" #\b) '("a" #\b) #\c) => "(a b) (\"a\" #\\b)\n~ \tc")
(check (format #f "~d ~x ~o ~b ~a" -12 255 8 5 -7) => "-12 ff 10 101 -7")
(check (format "~a~?~k." 1 "<~a~s>" '(2 "3") "" '()) => "1<2\"3\">.")
(check (format "~&a~&~&~a~&" "b\n") => "\na\nb\n")
(check (let ((x (list 1))) (format "~w" (list x x))) => "(#0=(1) #0#)")
(check (format "~6F|~4f|~1F|~7,2F|~1,0F|~1,1F|~0,2F" 1/3 "ab" 123 1/3 2.5 -0.04 9.999)
       => "   1/3|  ab|123|   0.33|2.|-0.0|10.00")
(check (format "~1,1F ~1,2F ~1,2F" 1-2i 1.239e-30 -inf.0) => "1.0-2.0i 1.24e-30 -inf.0")
(check (format "~F ~F ~1,1F ~1,0F ~1,2F" 2.5e30 1e22+1e22i 9.96e40 -7e-4 5e-324)
       => "2.5e30 1.0e22+1.0e22i 1.0e41 -7.e-4 5.00e-324")
(check (format "~1,3F ~1,3F ~1,1F ~1,1F ~1,1F" 0.001 0.00099 99999999999 100000000000 0)
       => "0.001 9.900e-4 99999999999.0 1.0e11 0.0")
(check (string-length (format "~a" (make-string 500 #\x))) => 500)
(check (substring (format "~h") 0 8) => "(format ")
(check (format "~y" (list 'pair (make-string 30 #\a) (make-string 30 #\b)))
       => (string-append "(pair\n  \"" (make-string 30 #\a) "\"\n  \"" (make-string 30 #\b) "\")\n"))
(check (let ((ring (list 1 2))) (set-cdr! (cdr ring) ring) (format "~y" ring)) => "#0=(1 2 . #0#)\n")
(check (let ((port (open-output-string))) (format port "~a" 1) (get-output-string port)) => "1")

(check-error (format "~a") "no more directives than arguments")
(check-error (format "~a" 1 2) "no more arguments than directives")
(check-error (format "~q" 1) "known directives")
(check-error (format "a~") "a whole directive")
(check-error (format 'out "a") "a control string, a boolean or an output port")
(format #t "~a~%" 'ok) ;> ok
