;; The names that R7RS-large gives to SRFIs stand for the same bindings, so both can be imported.
;; only: -O0
;> ok
(import (scheme base) (test check)
        (scheme list) (srfi 1) (scheme vector) (srfi 133) (scheme sort) (srfi 132)
        (scheme hash-table) (srfi 125) (scheme comparator) (srfi 128) (scheme division) (srfi 141)
        (scheme fixnum) (srfi 143) (scheme bitwise) (srfi 151)
        (only (scheme bytevector) bytevector-u16-ref))

(check (list (fold + 0 (iota 4)) (vector-count odd? '#(1 2)) (list-sort < '(2 1)) (ceiling-quotient 7 2)
             (hash-table-size (hash-table default-comparator 1 2)) (fxneg 1) (bit-count 7)
             (bytevector-u16-ref #u8(1 2) 0 'big))
       => '(6 1 (1 2) 4 1 -1 3 258))

(checks-passed)
