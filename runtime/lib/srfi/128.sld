;;; Comparators, with the additions of SRFI 162.

(define-library (srfi 128)
  (export comparator? comparator-ordered? comparator-hashable?
          make-comparator make-pair-comparator make-list-comparator make-vector-comparator
          make-eq-comparator make-eqv-comparator make-equal-comparator
          boolean-hash char-hash char-ci-hash string-hash string-ci-hash symbol-hash number-hash
          hash-bound hash-salt make-default-comparator default-hash comparator-register-default!
          comparator-type-test-predicate comparator-equality-predicate
          comparator-ordering-predicate comparator-hash-function
          comparator-test-type comparator-check-type comparator-hash
          =? <? >? <=? >=? comparator-if<=>
          comparator-max comparator-min comparator-max-in-list comparator-min-in-list
          default-comparator boolean-comparator real-comparator char-comparator char-ci-comparator
          string-comparator string-ci-comparator pair-comparator list-comparator vector-comparator
          eq-comparator eqv-comparator equal-comparator)
  (import (schemec syntax) (schemec equivalence) (schemec lists) (schemec strings) (schemec unicode)
          (only (schemec numbers) real? = <) (only (schemec vectors) vector? vector-length vector-ref)
          (only (schemec tables hashes) string-hash string-ci-hash symbol-hash)
          (schemec comparators core) (schemec comparators hashes) (schemec comparators default))
  (begin
    ;; A comparator of compound objects has an ordering or a hash function only if its parts' have.

    (define (make-pair-comparator first second)
      (make-comparator
       (lambda (object)
         (and (pair? object)
              (comparator-test-type first (car object))
              (comparator-test-type second (cdr object))))
       (lambda (a b) (and (=? first (car a) (car b)) (=? second (cdr a) (cdr b))))
       (and (comparator-ordered? first)
            (comparator-ordered? second)
            (lambda (a b)
              (if (=? first (car a) (car b)) (<? second (cdr a) (cdr b)) (<? first (car a) (car b)))))
       (and (comparator-hashable? first)
            (comparator-hashable? second)
            (lambda (pair)
              (combine-hashes (combine-hashes 0 (comparator-hash first (car pair)))
                              (comparator-hash second (cdr pair)))))))

    (define (make-list-comparator element accepts? empty? head tail)
      (make-comparator
       (lambda (object)
         (and (accepts? object)
              (let loop ((rest object))
                (or (and (empty? rest) #t)
                    (and (comparator-test-type element (head rest)) (loop (tail rest)))))))
       (lambda (a b)
         (let loop ((a a) (b b))
           (if (empty? a)
               (and (empty? b) #t)
               (and (not (empty? b)) (=? element (head a) (head b)) (loop (tail a) (tail b))))))
       (and (comparator-ordered? element)
            (lambda (a b)
              (let loop ((a a) (b b))
                (cond ((empty? b) #f)
                      ((empty? a) #t)
                      ((=? element (head a) (head b)) (loop (tail a) (tail b)))
                      (else (<? element (head a) (head b)))))))
       (and (comparator-hashable? element)
            (lambda (list)
              (do ((rest list (tail rest))
                   (hash 1 (combine-hashes hash (comparator-hash element (head rest)))))
                  ((empty? rest) hash))))))

    (define (make-vector-comparator element accepts? length-of ref)
      (define (first-failure holds? count)
        (let loop ((index 0))
          (and (%fx< index count) (if (holds? index) (loop (%fx+ index 1)) index))))
      (define (first-difference a b)
        (first-failure (lambda (index) (=? element (ref a index) (ref b index))) (length-of a)))
      (make-comparator
       (lambda (object)
         (and (accepts? object)
              (not (first-failure (lambda (index) (comparator-test-type element (ref object index)))
                                  (length-of object)))))
       (lambda (a b) (and (= (length-of a) (length-of b)) (not (first-difference a b))))
       (and (comparator-ordered? element)
            (lambda (a b)
              (if (= (length-of a) (length-of b))
                  (let ((index (first-difference a b)))
                    (and index (<? element (ref a index) (ref b index))))
                  (< (length-of a) (length-of b)))))
       (and (comparator-hashable? element)
            (lambda (vector)
              (do ((count (length-of vector))
                   (index 0 (%fx+ index 1))
                   (hash 1 (combine-hashes hash (comparator-hash element (ref vector index)))))
                  ((%fx<= count index) hash))))))

    (define default-comparator (make-comparator #t default=? default<? default-hash))
    (define eq-comparator (make-comparator #t eq? eqv<? default-hash))
    (define eqv-comparator (make-comparator #t eqv? eqv<? default-hash))
    (define equal-comparator (make-comparator #t equal? equal<? default-hash))

    (define (make-default-comparator) default-comparator)
    (define (make-eq-comparator) eq-comparator)
    (define (make-eqv-comparator) eqv-comparator)
    (define (make-equal-comparator) equal-comparator)

    (define boolean-comparator
      (make-comparator boolean? boolean=? (lambda (a b) (and (not (boolean=? a b)) b)) boolean-hash))

    (define real-comparator (make-comparator real? = < number-hash))
    (define char-comparator (make-comparator char? char=? char<? char-hash))
    (define char-ci-comparator (make-comparator char? char-ci=? char-ci<? char-ci-hash))
    (define string-comparator (make-comparator string? string=? string<? string-hash))
    (define string-ci-comparator (make-comparator string? string-ci=? string-ci<? string-ci-hash))
    (define pair-comparator (make-pair-comparator default-comparator default-comparator))
    (define list-comparator (make-list-comparator default-comparator list? null? car cdr))
    (define vector-comparator (make-vector-comparator default-comparator vector? vector-length vector-ref))

    (define-syntax comparator-if<=>
      (syntax-rules ()
        ((_ first second less same greater)
         (comparator-if<=> default-comparator first second less same greater))
        ((_ comparator first second less same greater)
         (let ((chosen comparator) (a first) (b second))
           (cond ((<? chosen a b) less) ((=? chosen a b) same) (else greater))))))))
