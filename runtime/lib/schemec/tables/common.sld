;;; What SRFI 69 and SRFI 125 share. Where the later one takes more arguments, both do.

(define-library (schemec tables common)
  (export hash-table? hash-table-equivalence-function hash-table-hash-function hash-table-size
          hash-table-ref hash-table-ref/default hash-table-exists? hash-table-set!
          hash-table-update! hash-table-update!/default
          hash-table-keys hash-table-values hash-table->alist
          table-for-equivalence table-for-hash-function fill-from-alist! fill-from-arguments!
          table-walk)
  (import (schemec syntax) (schemec equivalence) (schemec tables core) (schemec tables hashes)
          (only (schemec lists) list?)
          (only (schemec strings) string=?) (only (schemec unicode) string-ci=?))
  (begin
    (define (table-for-hash-function same? hash-function)
      (make-table same? hash-function (code-for hash-function)))

    ;; Gives #f unless `same?` is one of the standard equivalences.
    (define (table-for-equivalence same?)
      (cond ((eq? same? eq?) (make-table same? hash-by-identity identity-code))
            ((eq? same? eqv?) (make-table same? hash eqv-code))
            ((eq? same? string=?) (make-table same? string-hash string-code))
            ((eq? same? string-ci=?) (make-table same? string-ci-hash string-ci-code))
            ((eq? same? equal?) (make-table same? hash equal-code))
            (else #f)))

    (define (hash-table-equivalence-function table) (table-equivalence table))
    (define (hash-table-hash-function table) (table-hash-function table))
    (define (hash-table-size table) (table-size table))

    (define (missing key)
      (%fail "a key that is in the table" key))

    (define hash-table-ref
      (case-lambda
        ((table key) (hash-table-ref table key (lambda () (missing key))))
        ((table key fail) (table-search table key fail (lambda (value) value)))
        ((table key fail succeed) (table-search table key fail succeed))))

    (define (hash-table-ref/default table key default) (table-ref table key default))
    (define (hash-table-exists? table key) (table-contains? table key))

    ;; Calls `put!` on the table and each key and value that alternate in `arguments`.
    (define (fill-from-arguments! put! table arguments)
      (check-table table)
      (do ((rest arguments (%cdr (%cdr rest))))
          ((%null? rest))
        (when (%null? (%cdr rest)) (%fail "a value after the last key" (%car rest)))
        (put! table (%car rest) (%car (%cdr rest)))))

    (define hash-table-set!
      (case-lambda
        ((table key value) (table-set! table key value))
        ((table . arguments) (fill-from-arguments! table-set! table arguments))))

    (define hash-table-update!
      (case-lambda
        ((table key change) (table-update! table key change (lambda () (missing key))))
        ((table key change fail) (table-update! table key change (lambda () (change (fail)))))
        ((table key change fail succeed)
         (table-update! table key (lambda (value) (change (succeed value))) (lambda () (change (fail)))))))

    (define (hash-table-update!/default table key change default)
      (table-update! table key change (lambda () (change default))))

    (define (table-walk table visit)
      (table-fold table (lambda (key value nothing) (visit key value) nothing) (if #f #f)))

    (define (hash-table-keys table) (table->list table (lambda (key value) key)))
    (define (hash-table-values table) (table->list table (lambda (key value) value)))
    (define (hash-table->alist table) (table->list table (lambda (key value) (%cons key value))))

    ;; Gives the table. The first association of a key stands.
    (define (fill-from-alist! table alist)
      (unless (list? alist) (%fail "a proper list" alist))
      (do ((rest alist (%cdr rest)))
          ((%null? rest) table)
        (table-add! table (%car (%car rest)) (%cdr (%car rest)))))))
