;;; Comparators, and what can be done with any one of them.

(define-library (schemec comparators core)
  (export make-comparator comparator? comparator-ordered? comparator-hashable?
          comparator-type-test-predicate comparator-equality-predicate
          comparator-ordering-predicate comparator-hash-function
          comparator-test-type comparator-check-type comparator-hash =? <? >? <=? >=?
          comparator-max comparator-min comparator-max-in-list comparator-min-in-list)
  (import (schemec syntax) (schemec arguments))
  (begin
    (define-record-type comparator
      (new-comparator accepts? same? less? hash-function ordered? hashable?)
      comparator?
      (accepts? comparator-type-test-predicate)
      (same? comparator-equality-predicate)
      (less? comparator-ordering-predicate)
      (hash-function comparator-hash-function)
      (ordered? comparator-ordered?)
      (hashable? comparator-hashable?))

    (define (procedure object) (%check (%procedure? object) "a procedure") object)
    (define (unordered a b) (%fail "an object whose comparator has an ordering" a))
    (define (unhashable object) (%fail "an object whose comparator has a hash function" object))

    ;; As in SRFI 114, #t stands for a test that accepts anything, or for the equality of the ordering.
    (define (make-comparator accepts? same? less? hash-function)
      (new-comparator (if (%eq? accepts? #t) (lambda (object) #t) (procedure accepts?))
                      (if (and (%eq? same? #t) less?)
                          (lambda (a b) (%not (or (less? a b) (less? b a))))
                          (procedure same?))
                      (if less? (procedure less?) unordered)
                      (if hash-function (procedure hash-function) unhashable)
                      (and less? #t)
                      (and hash-function #t)))

    (define (comparator-test-type comparator object)
      ((comparator-type-test-predicate comparator) object))

    (define (comparator-check-type comparator object)
      (if (comparator-test-type comparator object)
          #t
          (%fail "an object that the comparator accepts" object)))

    (define (comparator-hash comparator object)
      ((comparator-hash-function comparator) object))

    (define-syntax define-relation
      (syntax-rules ()
        ((_ (name comparator a b) form)
         (define name
           (case-lambda
             ((comparator a b) form)
             ((comparator a b . more)
              (let loop ((a a) (b b) (more more))
                (and form (or (%null? more) (loop b (%car more) (%cdr more)))))))))))

    (define-relation (=? comparator a b) ((comparator-equality-predicate comparator) a b))
    (define-relation (<? comparator a b) ((comparator-ordering-predicate comparator) a b))
    (define-relation (>? comparator a b) (<? comparator b a))
    (define-relation (<=? comparator a b) (or (=? comparator a b) (<? comparator a b)))
    (define-relation (>=? comparator a b) (or (=? comparator a b) (<? comparator b a)))

    (define (extreme beats? comparator list)
      (%check (%pair? list) "a list that is not empty")
      (walk-list (pair list (%cdr list))
                 ((best (%car list) (if (beats? comparator (%car pair) best) (%car pair) best)))
                 best))

    (define (comparator-max-in-list comparator list) (extreme >? comparator list))
    (define (comparator-min-in-list comparator list) (extreme <? comparator list))
    (define (comparator-max comparator first . more) (extreme >? comparator (%cons first more)))
    (define (comparator-min comparator first . more) (extreme <? comparator (%cons first more)))))
