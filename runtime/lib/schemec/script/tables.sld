;;; The hash tables of Chez Scheme, MIT Scheme and Guile, and the properties of symbols.

(define-library (schemec script tables)
  (export hashtable-values hashtable-cells make-equal-hash-table hash-ref hash-count
          hash-table-for-each hash-table-map hash-table-ref! hash-for-each hash-fold eq-hashtable?
          getprop putprop remprop property-list)
  (import (schemec syntax) (schemec lists) (only (schemec vectors) list->vector)
          (only (schemec equivalence) eq?) (only (rnrs hashtables) make-eq-hashtable) (srfi 69))
  (begin
    (define (hashtable-values table) (list->vector (hash-table-values table)))
    (define (hashtable-cells table) (list->vector (hash-table->alist table)))

    (define (eq-hashtable? x) (and (hash-table? x) (%eq? (hash-table-equivalence-function x) eq?)))

    (define (make-equal-hash-table . size) (make-hash-table))

    (define hash-ref
      (case-lambda
        ((table key) (hash-table-ref/default table key #f))
        ((table key default) (hash-table-ref/default table key default))))

    (define (hash-count test table)
      (hash-table-fold table (lambda (key value count) (if (test key value) (%fx+ count 1) count)) 0))

    ;; Chez Scheme takes the table first, and SRFI 125 takes it last.
    (define (hash-table-for-each first second)
      (if (%procedure? first) (hash-table-walk second first) (hash-table-walk first second)))

    (define (hash-for-each visit table) (hash-table-walk table visit))
    (define (hash-fold combine initial table) (hash-table-fold table combine initial))

    (define (hash-table-map table combine)
      (reverse (hash-table-fold table (lambda (key value rest) (%cons (combine key value) rest)) '())))

    (define (hash-table-ref! table key make-value)
      (hash-table-ref table key (lambda ()
                                  (let ((value (make-value)))
                                    (hash-table-set! table key value)
                                    value))))

    ;; This table, made on first use, has an association list for each symbol.
    (define all-properties #f)

    (define (properties symbol)
      (%check (%symbol? symbol) "a symbol")
      (unless all-properties (set! all-properties (make-eq-hashtable)))
      (hash-table-ref/default all-properties symbol '()))

    (define getprop
      (case-lambda
        ((symbol key) (getprop symbol key #f))
        ((symbol key default) (cond ((assq key (properties symbol)) => cdr) (else default)))))

    (define (putprop symbol key value)
      (let* ((old (properties symbol)) (entry (assq key old)))
        (if entry
            (set-cdr! entry value)
            (hash-table-set! all-properties symbol (%cons (%cons key value) old)))))

    (define (remprop symbol key)
      (let ((kept (let without ((entries (properties symbol)))
                    (cond ((%null? entries) '())
                          ((%eq? (caar entries) key) (%cdr entries))
                          (else (%cons (%car entries) (without (%cdr entries))))))))
        (hash-table-set! all-properties symbol kept)))

    (define (property-list symbol)
      (do ((entries (reverse (properties symbol)) (%cdr entries))
           (flat '() (%cons (caar entries) (%cons (cdar entries) flat))))
          ((%null? entries) flat)))))
