;; A literal can be changed, and what is stored in it survives collections.
;> ok
(import (scheme base) (test check))

(define pairs '(1 2))
(define elements '#(1 2 3))
(define text "abc")
(define bytes #u8(1 2))

(set-car! pairs (string #\a))
(set-cdr! (cdr pairs) (list 3))
(vector-fill! elements (list 'x) 0 1)
(vector-copy! elements 1 (vector (list 'y) (string #\z)))
(string-set! text 0 #\λ)
(string-copy! text 1 "yz")
(bytevector-copy! bytes 0 #u8(9))

(do ((round 0 (+ round 1))) ((= round 200))
  (check (vector-length (make-vector 10000 round)) => 10000))

(check pairs => (list "a" 2 3))
(check elements => (vector '(x) '(y) "z"))
(check (list (string-ref text 0) (string->list text 1)) => '(#\λ (#\y #\z)))
(check (bytevector-u8-ref bytes 0) => 9)

(checks-passed)
