;;; The hash table behind SRFI 69, SRFI 125 and R6RS. It is walked in the order of insertion, so no
;;; result depends on a hash.

(define-library (schemec tables core)
  (export make-table hash-table? check-table table-equivalence table-hash-function table-size
          table-mutable? table-ref table-key table-search table-contains? table-set! table-add!
          table-update! table-delete! table-pop! table-clear! table-copy table-empty-copy
          table-fold table-any table-map! table->list table->vector)
  (import (schemec tables layout) (schemec tables keys) (schemec tables walks)))
