;;; Basic hash tables.

(define-library (srfi 69)
  (export make-hash-table hash-table? alist->hash-table
          hash-table-equivalence-function hash-table-hash-function
          hash-table-ref hash-table-ref/default hash-table-set! hash-table-delete!
          hash-table-exists? hash-table-update! hash-table-update!/default
          hash-table-size hash-table-keys hash-table-values hash-table-walk hash-table-fold
          hash-table->alist hash-table-copy hash-table-merge!
          hash string-hash string-ci-hash hash-by-identity)
  (import (schemec syntax) (only (schemec equivalence) equal?)
          (schemec tables core) (schemec tables hashes) (schemec tables common))
  (begin
    ;; SRFI 69 leaves further arguments to the implementation, and here they mean nothing.
    (define make-hash-table
      (case-lambda
        (() (make-table equal? hash equal-code))
        ((same?) (or (table-for-equivalence same?) (make-table same? hash equal-code)))
        ((same? hash-function . ignored) (table-for-hash-function same? hash-function))))

    (define (alist->hash-table alist . options)
      (fill-from-alist! (%apply make-hash-table options) alist))

    (define (hash-table-delete! table key)
      (table-delete! table key)
      (if #f #f))

    (define (hash-table-fold table combine initial) (table-fold table combine initial))
    (define (hash-table-walk table visit) (table-walk table visit))
    (define (hash-table-copy table . ignored) (table-copy table #t))

    (define (hash-table-merge! table other)
      (check-table table)
      (table-walk other (lambda (key value) (table-set! table key value)))
      table)))
