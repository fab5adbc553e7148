;;; SRFI 1: lists as sets. `same?` gets its arguments in the order of the lists that they are from.

(define-library (schemec lists sets)
  (export lset<= lset= lset-adjoin lset-union lset-intersection lset-difference lset-xor
          lset-diff+intersection)
  (import (schemec syntax) (schemec lists) (schemec lists folds) (schemec lists searches))
  (begin
    (define (flip same?)
      (lambda (a b) (same? b a)))

    (define (subset? same? a b)
      (or (%eq? a b) (%not (find-tail (lambda (x) (%not (member x b same?))) a))))

    (define (each-with-next? related? sets)
      (or (null? sets) (every related? sets (cdr sets))))

    (define (lset<= same? . sets)
      (each-with-next? (lambda (a b) (subset? same? a b)) sets))

    (define (lset= same? . sets)
      (each-with-next? (lambda (a b) (and (subset? same? a b) (subset? (flip same?) b a))) sets))

    (define (adjoin-all same? set elements)
      (fold (lambda (x set) (if (member x set (flip same?)) set (cons x set))) set elements))

    (define (lset-adjoin same? set . elements)
      (adjoin-all same? set elements))

    (define (lset-union same? . sets)
      (reduce (lambda (set union) (if (null? union) set (adjoin-all same? union set))) '() sets))

    (define (lset-intersection same? set . others)
      (filter (lambda (x) (every (lambda (other) (member x other same?)) others)) set))

    (define (in-none-of same? sets)
      (lambda (x) (%not (any (lambda (set) (member x set same?)) sets))))

    (define (lset-difference same? set . others)
      (filter (in-none-of same? others) set))

    (define (lset-diff+intersection same? set . others)
      (partition (in-none-of same? others) set))

    (define (lset-xor same? . sets)
      (reduce (lambda (b a)
                (append-reverse (lset-difference same? a b) (lset-difference (flip same?) b a)))
              '()
              sets))))
