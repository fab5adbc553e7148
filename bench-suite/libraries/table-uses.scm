;;; SRFI 69 tables as programs use them, with integer, symbol and string keys: remembering results,
;;; caching and counting. The size is the number of rounds.
;; args: 1
;; stress: 99991
;> ok

(import (scheme base) (scheme process-context) (scheme read) (scheme write) (srfi 69))

(define (make-integer-table) (make-hash-table eqv?))
(define (make-symbol-table) (make-hash-table eq?))
(define (make-string-table) (make-hash-table string=? string-hash))

(include "../common.scm" "lib/table-uses.scm")
