;;; Numbers to and from strings.

(import (scheme base) (test check))

(define numbers
  (list 0 -42 (expt 10 20) -2/3 100.0 0.1 -0.0 1e21 1.5e-9 -inf.0 +nan.0 1-i 0.5+2.0i))
(define texts '("0" "-42" "100000000000000000000" "-2/3" "100.0" "0.1" "-0.0" "1.0e+21" "1.5e-9"
                "-inf.0" "+nan.0" "1-i" "0.5+2.0i"))

(check (map number->string numbers) => texts)
(check (map string->number texts) => numbers)
(check (map number->string '(255 -5 1/3 2.5 35) '(16 2 3 2 36)) => '("ff" "-101" "1/10" "10.1" "z"))
(check (map string->number '("FF" "#d10" "1e2" "-.1" "12") '(16 2 16 2 2)) => '(255 10 482 -0.5 #f))
(check (map string->number '("1152921504606846976" "9223372036854775808"))
       => (list (expt 2 60) (expt 2 63)))
(check (map string->number '("" "-" "." "1/0" "1 " "٣" "#e1e999999999999")) => (make-list 7 #f))
(check (string->number (number->string (expt 7 5000))) => (expt 7 5000))

;; Each result is a new string.
(define (digit) (number->string 1))
(string-set! (digit) 0 #\2)
(check (digit) => "1")

(check-error (number->string 'a) "expected a number")
(check-error (number->string 1 1) "expected a radix from 2 to 36, found 1")
(check-error (string->number "1" 37) "expected a radix from 2 to 36, found 37")
(check-error (string->number 1) "expected a string")

(checks-passed) ;> ok
