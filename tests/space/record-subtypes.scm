;;; Families of record types that are made without end take constant space, and a type keeps its ancestors.
;; peak-memory: 32M
;; stress: off
;; only: -O2
;> ok
(import (except (scheme base) define-record-type) (rnrs records syntactic) (rnrs records inspection)
        (test check))

(define-record-type root (fields x))

(define (grandchild x)
  (define-record-type child (parent root))
  (define-record-type grandchild (parent child))
  (make-grandchild x))

(define first (grandchild 'first))

(check (do ((i 0 (+ i 1)) (sum 0 (+ sum (root-x (grandchild 1))))) ((= i 300000) sum)) => 300000)
(check (root-x first) => 'first)
(check (record-type-name (record-type-parent (record-rtd first))) => 'child)
(checks-passed)
