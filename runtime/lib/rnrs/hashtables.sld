;;; Hashtables, which are the same objects as those of SRFI 69 and SRFI 125.

(define-library (rnrs hashtables)
  (export make-eq-hashtable make-eqv-hashtable make-hashtable
          (rename hash-table? hashtable?) hashtable-size hashtable-ref hashtable-set!
          hashtable-delete! hashtable-contains? hashtable-update! hashtable-copy hashtable-clear!
          hashtable-keys hashtable-entries
          hashtable-equivalence-function hashtable-hash-function hashtable-mutable?
          equal-hash string-hash string-ci-hash symbol-hash)
  (import (schemec syntax) (schemec arguments) (only (schemec equivalence) eq? eqv?)
          (schemec tables core) (schemec tables hashes))
  (begin
    ;; Defines a procedure whose last argument is an optional capacity. A table finds its own size,
    ;; so that is only checked.
    (define-syntax define-with-capacity
      (syntax-rules ()
        ((_ (name argument ...) form)
         (define name
           (case-lambda
             ((argument ...) form)
             ((argument ... capacity) (check-count capacity) (name argument ...)))))))

    (define-with-capacity (make-eq-hashtable) (make-table eq? #f identity-code))
    (define-with-capacity (make-eqv-hashtable) (make-table eqv? #f eqv-code))

    (define-with-capacity (make-hashtable hash-function same?)
      (make-table same? hash-function (code-for hash-function)))

    (define-with-capacity (hashtable-clear! table) (table-clear! table))

    (define (hashtable-size table) (table-size table))
    (define (hashtable-ref table key default) (table-ref table key default))
    (define (hashtable-set! table key value) (table-set! table key value))
    (define (hashtable-delete! table key) (table-delete! table key) (if #f #f))
    (define (hashtable-contains? table key) (table-contains? table key))

    (define (hashtable-update! table key change default)
      (table-update! table key change (lambda () (change default))))

    (define hashtable-copy
      (case-lambda
        ((table) (table-copy table #f))
        ((table mutable?) (table-copy table (and mutable? #t)))))

    (define (hashtable-keys table) (table->vector table (lambda (key value) key)))

    ;; One walk gives both vectors, since a weak table may lose entries between two.
    (define (hashtable-entries table)
      (let* ((pairs (table->vector table (lambda (key value) (%cons key value))))
             (count (%vector-length pairs))
             (keys (%make-vector count 0))
             (values (%make-vector count 0)))
        (do ((index 0 (%fx+ index 1)))
            ((%fx<= count index) (%values keys values))
          (%vector-set! keys index (%car (%vector-ref pairs index)))
          (%vector-set! values index (%cdr (%vector-ref pairs index))))))

    (define (hashtable-equivalence-function table) (table-equivalence table))
    (define (hashtable-hash-function table) (table-hash-function table))
    (define (hashtable-mutable? table) (table-mutable? table))))
