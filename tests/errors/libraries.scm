;;; The messages that only one built-in procedure gives.
;> ok
(import (scheme base) (scheme lazy) (test check)
        (only (srfi 1) length+) (srfi 27) (srfi 132) (srfi 151))

(check-error (quotient 1 0) "quotient: expected a divisor other than zero, found 0")
(check-error (make-vector -1) "make-vector: expected a length of 0 or more, found -1")
(check-error (make-string 'a) "make-string: expected a length, found a")
(check-error (expt 0 -1) "expected an exponent with a positive real part, for a base of exact zero")
(check-error (write-u8 0 (open-output-string)) "write-u8: expected an open binary output port")
(check-error (get-output-bytevector (open-output-string))
             "expected a port from open-output-bytevector")
(check-error (force (delay-force 1)) "force: expected a promise from delay-force, found 1")
(check-error (with-exception-handler list (lambda () (raise 'oops)))
             "a handler returned from an exception that cannot be continued:")

(check-error (length+ '(1 . 2)) "length+: expected a proper or circular list, found (1 . 2)")
(check-error (random-source-pseudo-randomize! (make-random-source) -1 0)
             "expected an exact integer that is not negative, found -1")
(check-error (vector-merge < #(1) #(2) 0 1 0 1 0) "vector-merge: expected at most four bounds")
(check-error (vector-separate! < (vector 1 2) 3) "expected a count below 3, found 3")
(check-error (bit-field 255 4 2) "expected an end of at least 4, found 2")

(checks-passed)
