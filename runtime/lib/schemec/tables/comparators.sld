;;; Hashing keys as a comparator says. The standard equivalences need no hash function.

(define-library (schemec tables comparators)
  (export table-for-comparator stable-code-for)
  (import (schemec syntax) (schemec equivalence) (schemec tables core) (schemec tables hashes)
          (only (schemec strings) string=?) (only (schemec unicode) string-ci=?)
          (schemec comparators core))
  (begin
    (define (hash-function-of comparator)
      (let ((same? (comparator-equality-predicate comparator)))
        (cond ((comparator-hashable? comparator) (comparator-hash-function comparator))
              ((eq? same? string=?) string-hash)
              ((eq? same? string-ci=?) string-ci-hash)
              (else (%fail "a comparator with a hash function" comparator)))))

    ;; Going without the hash function is faster, and lets the keys of an `eq?` or `eqv?` table be
    ;; changed.
    (define (table-for-comparator comparator)
      (let ((same? (comparator-equality-predicate comparator)))
        (make-table same?
                    (comparator-hash-function comparator)
                    (cond ((eq? same? eq?) identity-code)
                          ((eq? same? eqv?) eqv-code)
                          ((eq? same? equal?) equal-code)
                          (else (code-for (hash-function-of comparator)))))))

    ;; Gives a procedure from a key to a fixnum that is the same at every optimization level, so that
    ;; the program may see it, or an order that follows from it.
    (define (stable-code-for comparator)
      (let ((same? (comparator-equality-predicate comparator)))
        (cond ((or (eq? same? eq?) (eq? same? eqv?))
               (lambda (key) (if (%number? key) (eqv-code key) (hash-by-identity key))))
              ((eq? same? equal?) equal-hash)
              (else (let ((hash-function (hash-function-of comparator)))
                      (lambda (key) (eqv-code (hash-function key))))))))))
