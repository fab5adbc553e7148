;;; The benchmark table-uses, on the native tables of Guile, which are faster than its SRFI 69. There
;;; the procedure and not the table says how keys are compared.

(define make-integer-table make-hash-table)
(define make-symbol-table make-hash-table)
(define make-string-table make-hash-table)

(define-inlinable (hash-table-ref/default table key default) (hashv-ref table key default))
(define-inlinable (hash-table-set! table key value) (hashv-set! table key value))
(define-inlinable (hash-table-delete! table key) (hashv-remove! table key))
(define-inlinable (hash-table-fold table combine initial) (hash-fold combine initial table))

(define-inlinable (hash-table-update!/default table key change default)
  (let ((entry (if (string? key)
                   (hash-create-handle! table key default)
                   (hashq-create-handle! table key default))))
    (set-cdr! entry (change (cdr entry)))))

(include "../../common.scm")
(include "../lib/table-uses.scm")
