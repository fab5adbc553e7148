;;; SRFI 116: comparators, which are those of SRFI 128.

(define-library (schemec ilists comparators)
  (export ipair-comparator ilist-comparator make-ipair-comparator make-ilist-comparator
          make-improper-ilist-comparator make-icar-comparator make-icdr-comparator)
  (import (schemec syntax) (schemec comparators core) (schemec comparators hashes)
          (schemec comparators default) (schemec ilists pairs))
  (begin
    ;; The result has an order or a hash function if all of the comparators `part ...` do.
    (define-syntax derived-from
      (syntax-rules ()
        ((_ (part ...) accepts? same? less? hash)
         (let ((ordered? (and (comparator-ordered? part) ...))
               (hashable? (and (comparator-hashable? part) ...)))
           (make-comparator accepts? same? (and ordered? less?) (and hashable? hash))))))

    (define (make-ipair-comparator cars cdrs)
      (derived-from (cars cdrs)
        (lambda (x)
          (and (ipair? x) (comparator-test-type cars (icar x)) (comparator-test-type cdrs (icdr x))))
        (lambda (a b) (and (=? cars (icar a) (icar b)) (=? cdrs (icdr a) (icdr b))))
        (lambda (a b)
          (if (=? cars (icar a) (icar b)) (<? cdrs (icdr a) (icdr b)) (<? cars (icar a) (icar b))))
        (lambda (x)
          (combine-hashes (combine-hashes 0 (comparator-hash cars (icar x)))
                          (comparator-hash cdrs (icdr x))))))

    (define (comparator-on field comparator)
      (derived-from (comparator)
        (lambda (x) (and (ipair? x) (comparator-test-type comparator (field x))))
        (lambda (a b) (=? comparator (field a) (field b)))
        (lambda (a b) (<? comparator (field a) (field b)))
        (lambda (x) (comparator-hash comparator (field x)))))

    (define (make-icar-comparator comparator) (comparator-on icar comparator))
    (define (make-icdr-comparator comparator) (comparator-on icdr comparator))

    ;; The empty list comes first, then ipairs, and then all else. These three take procedures for
    ;; the icars and for the objects that are neither.
    (define (rank x) (cond ((%null? x) 0) ((ipair? x) 1) (else 2)))

    (define (same-chains? same-cars? same-others? a b)
      (let loop ((a a) (b b))
        (and (%eq? (rank a) (rank b))
             (cond ((ipair? a) (and (same-cars? (icar a) (icar b)) (loop (icdr a) (icdr b))))
                   (else (or (%null? a) (same-others? a b)))))))

    (define (lesser-chain? same-cars? lesser-car? lesser-other? a b)
      (let loop ((a a) (b b))
        (cond ((%not (%eq? (rank a) (rank b))) (%fx< (rank a) (rank b)))
              ((%not (ipair? a)) (and (%not (%null? a)) (lesser-other? a b)))
              ((same-cars? (icar a) (icar b)) (loop (icdr a) (icdr b)))
              (else (lesser-car? (icar a) (icar b))))))

    (define (chain-hash car-hash other-hash x)
      (do ((rest x (icdr rest))
           (hash 0 (combine-hashes hash (car-hash (icar rest)))))
          ((%not (ipair? rest)) (if (%null? rest) hash (combine-hashes hash (other-hash rest))))))

    (define (chain-comparator comparator accepts-end?)
      (let ((same? (comparator-equality-predicate comparator))
            (less? (comparator-ordering-predicate comparator))
            (hash (comparator-hash-function comparator)))
        (derived-from (comparator)
          (lambda (x)
            (let loop ((rest x))
              (if (ipair? rest)
                  (and (comparator-test-type comparator (icar rest)) (loop (icdr rest)))
                  (or (%null? rest) (accepts-end? rest)))))
          (lambda (a b) (same-chains? same? same? a b))
          (lambda (a b) (lesser-chain? same? less? less? a b))
          (lambda (x) (chain-hash hash hash x)))))

    (define (make-ilist-comparator comparator) (chain-comparator comparator (lambda (end) #f)))

    (define (make-improper-ilist-comparator comparator)
      (chain-comparator comparator (comparator-type-test-predicate comparator)))

    ;; These go into ipairs at any depth, and treat all else as the default comparator does.
    (define (same-trees? a b) (same-chains? same-trees? default=? a b))
    (define (lesser-tree? a b) (lesser-chain? same-trees? lesser-tree? default<? a b))
    (define (tree-hash x) (chain-hash tree-hash default-hash x))

    (define ipair-comparator (make-comparator ipair? same-trees? lesser-tree? tree-hash))
    (define ilist-comparator (make-comparator ilist? same-trees? lesser-tree? tree-hash))))
