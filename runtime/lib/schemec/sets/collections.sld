;;; The representation of sets and bags: a hash table from each element to its count, which is
;;; positive, and in a set is 1.

(define-library (schemec sets collections)
  (export set? bag? checked make-collection collection-comparator collection-table total-count
          copy-collection count-of add! replace! put-count! add-all! remove-all! for-each-count
          for-each-element keep! combine! merge! contained? check-alike
          set-comparator bag-comparator)
  (import (schemec syntax) (schemec arguments) (schemec tables core) (schemec tables comparators)
          (schemec comparators core) (only (schemec comparators hashes) combine-hashes)
          (only (schemec comparators default) register-unless-claimed!))
  (begin
    (define-record-type collection
      (new-collection repeats? comparator table total)
      collection?
      (repeats? repeats?)
      (comparator collection-comparator)
      (table collection-table)
      (total total-count set-total!))

    (define (set? x) (and (collection? x) (%not (repeats? x))))
    (define (bag? x) (and (collection? x) (repeats? x)))

    ;; Gives `x`, which must be a set or a bag as `kind` says.
    (define-syntax checked
      (syntax-rules ()
        ((_ kind expression)
         (let ((x expression))
           (kind (if (set? x) x (%fail "a set" x)) (if (bag? x) x (%fail "a bag" x)))))))

    (define (make-collection repeats? comparator)
      (unless (comparator? comparator) (%fail "a comparator" comparator))
      (register-unless-claimed! (if repeats? bag-comparator set-comparator)
                                (new-collection repeats? comparator (table-for-comparator comparator) 0)))

    (define (copy-collection c)
      (new-collection (repeats? c) (collection-comparator c) (table-copy (collection-table c) #t)
                      (total-count c)))

    (define (count-of c x) (table-ref (collection-table c) x 0))

    ;; Changes the count of `x` from `old`, to no less than zero and in a set to no more than one.
    (define (put-count! c x old wanted)
      (let ((new (cond ((%not (%< 0 wanted)) 0) ((repeats? c) wanted) (else 1))))
        (unless (%eq? new old)
          (when (%eq? old 0) (comparator-check-type (collection-comparator c) x))
          (if (%eq? new 0)
              (table-delete! (collection-table c) x)
              (table-set! (collection-table c) x new))
          (set-total! c (%+ (total-count c) (%- new old))))))

    ;; Adds a positive `count` of `x`, with one search of the table.
    (define (add! c x count)
      (comparator-check-type (collection-comparator c) x)
      (cond ((repeats? c)
             (table-update! (collection-table c) x (lambda (old) (%+ old count)) (lambda () count))
             (set-total! c (%+ (total-count c) count)))
            (else (table-add! (collection-table c) x 1)
                  (set-total! c (table-size (collection-table c))))))

    ;; Unlike `for-each`, this refuses a circular list.
    (define (for-each-element visit list)
      (walk-list (pair list) ((nothing #f (begin (visit (%car pair)) #f))) nothing))

    ;; The procedures that follow give the collection that they change.

    (define (replace! c x)
      (let ((count (count-of c x)))
        (unless (%eq? count 0)
          (comparator-check-type (collection-comparator c) x)
          (table-delete! (collection-table c) x)
          (table-set! (collection-table c) x count))
        c))

    (define (add-all! c list)
      (for-each-element (lambda (x) (add! c x 1)) list)
      c)

    (define (remove-all! c list)
      (for-each-element (lambda (x) (let ((count (count-of c x))) (put-count! c x count (%- count 1))))
                        list)
      c)

    (define (for-each-count visit c)
      (table-fold (collection-table c) (lambda (x count nothing) (visit x count) nothing) (%unspecified)))

    (define (keep! keep? c)
      (for-each-count (lambda (x count) (unless (keep? x) (put-count! c x count 0))) c)
      c)

    (define (check-alike a b)
      (unless (%eq? (collection-comparator a) (collection-comparator b))
        (%fail "a collection with the same comparator as the first" b)))

    ;; These two give elements the count that `rule` makes of their counts in `c` and in `other`.
    ;; `combine!` does so for the elements of `c`, and `merge!` for those of `other`.
    (define (combine! rule c other)
      (check-alike c other)
      (for-each-count (lambda (x count) (put-count! c x count (rule count (count-of other x)))) c)
      c)

    (define (merge! rule c other)
      (check-alike c other)
      (for-each-count (lambda (x count)
                        (let ((old (count-of c x))) (put-count! c x old (rule old count))))
                      other)
      c)

    (define (contained? a b)
      (and (%not (%< (total-count b) (total-count a)))
           (%not (table-any (collection-table a) (lambda (x count) (%< (count-of b x) count))))))

    (define (same-collections? a b)
      (and (%eq? (collection-comparator a) (collection-comparator b))
           (%= (total-count a) (total-count b))
           (contained? a b)))

    ;; A sum does not depend on the order of the elements.
    (define (collection-hash c)
      (let ((code-of (stable-code-for (collection-comparator c))))
        (table-fold (collection-table c)
                    (lambda (x count sum)
                      (%fx-and (%fx+ sum (combine-hashes (combine-hashes 0 count) (code-of x)))
                               #xFFFFFFFF))
                    0)))

    (define set-comparator (make-comparator set? same-collections? #f collection-hash))
    (define bag-comparator (make-comparator bag? same-collections? #f collection-hash))))
