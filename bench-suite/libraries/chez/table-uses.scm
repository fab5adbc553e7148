;;; The benchmark table-uses, on the native tables of Chez Scheme. Run it from this folder, with
;;; --program.

(import (except (chezscheme) opaque))

(define (make-integer-table) (make-eqv-hashtable))
(define (make-symbol-table) (make-eq-hashtable))
(define (make-string-table) (make-hashtable string-hash string=?))

(alias hash-table-ref/default hashtable-ref)
(alias hash-table-set! hashtable-set!)
(alias hash-table-delete! hashtable-delete!)
(alias hash-table-update!/default hashtable-update!)

(define (hash-table-fold table combine initial)
  (let-values (((keys values) (hashtable-entries table)))
    (do ((index 0 (fx+ index 1))
         (result initial (combine (vector-ref keys index) (vector-ref values index) result)))
        ((fx= index (vector-length keys)) result))))

(define (exact-integer? x) (and (integer? x) (exact? x)))

(include "../../common.scm")
(include "../lib/table-uses.scm")
