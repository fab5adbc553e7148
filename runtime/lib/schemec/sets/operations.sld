;;; SRFI 113: the procedures of sets and of bags. Those whose names end in `!` change their first
;;; collection, and the others work on a copy.

(define-library (schemec sets operations)
  (export set set-unfold set-contains? set-empty? set-disjoint? set-member set-element-comparator
          set-adjoin set-adjoin! set-replace set-replace! set-delete set-delete! set-delete-all
          set-delete-all! set-search! set-size set-find set-count set-any? set-every? set-map
          set-for-each set-fold set-filter set-remove set-partition set-filter! set-remove!
          set-partition! set-copy set->list list->set list->set! set=? set<? set>? set<=? set>=?
          set-union set-intersection set-difference set-xor set-union! set-intersection!
          set-difference! set-xor! bag bag-unfold bag-contains? bag-empty? bag-disjoint? bag-member
          bag-element-comparator bag-adjoin bag-adjoin! bag-replace bag-replace! bag-delete
          bag-delete! bag-delete-all bag-delete-all! bag-search! bag-size bag-find bag-count
          bag-any? bag-every? bag-map bag-for-each bag-fold bag-filter bag-remove bag-partition
          bag-filter! bag-remove! bag-partition! bag-copy bag->list list->bag list->bag! bag=? bag<?
          bag>? bag<=? bag>=? bag-union bag-intersection bag-difference bag-xor bag-union!
          bag-intersection! bag-difference! bag-xor! bag-sum bag-sum! bag-product bag-product!
          bag-unique-size bag-element-count bag-for-each-unique bag-fold-unique bag-increment!
          bag-decrement! bag->set set->bag set->bag! bag->alist alist->bag)
  (import (schemec syntax) (schemec twins) (only (schemec lists) reverse)
          (schemec tables core) (schemec comparators core) (schemec sets collections))
  (begin
    (define-syntax empty
      (syntax-rules () ((_ kind comparator) (make-collection (kind #f #t) comparator))))

    ;; Defines the twins that change the collection `c`, and those that change a copy of it.
    (define-syntax define-updaters
      (syntax-rules ()
        ((_ pure linear (kind . parameters) c form ...)
         (begin
           (define-twins pure (kind . parameters) (let ((c (copy-collection (checked kind c)))) form ...))
           (define-twins linear (kind . parameters) (let ((c (checked kind c))) form ...))))))

    ;;; Making

    (define-twins (set bag) (kind comparator . elements) (add-all! (empty kind comparator) elements))
    (define-twins (list->set list->bag) (kind comparator list) (add-all! (empty kind comparator) list))
    (define-twins (list->set! list->bag!) (kind c list) (add-all! (checked kind c) list))
    (define-twins (set-copy bag-copy) (kind c) (copy-collection (checked kind c)))

    (define (unfold-into! c stop? element successor seed)
      (do ((seed seed (successor seed))) ((stop? seed) c)
        (add! c (element seed) 1)))

    ;; A note to the SRFI moves the comparator in these two, and programs use both orders.
    (define-twins (set-unfold bag-unfold) (kind a b c d e)
      (if (%procedure? a) (unfold-into! (empty kind e) a b c d) (unfold-into! (empty kind a) b c d e)))

    (define-twins (set-map bag-map) (kind a b c)
      (let ((result (empty kind (if (%procedure? a) b a))) (f (if (%procedure? a) a b)))
        (for-each-count (lambda (x count) (add! result (f x) count)) (checked kind c))
        result))

    ;;; Single elements

    ;; A question that ignores counts has one answer for a set and a bag, so it takes either.
    (define-syntax checked-either
      (syntax-rules () ((_ kind c) (if (or (set? c) (bag? c)) c (checked kind c)))))

    (define-twins (set-contains? bag-contains?) (kind c x)
      (table-contains? (collection-table (checked-either kind c)) x))

    (define-twins (set-member bag-member) (kind c x default)
      (table-key (collection-table (checked-either kind c)) x default))

    (define-twins (set-adjoin bag-adjoin) (kind c . elements)
      (add-all! (copy-collection (checked kind c)) elements))

    (define-twins (set-adjoin! bag-adjoin!) kind
      ((c x) (add! (checked kind c) x 1) c)
      ((c . elements) (add-all! (checked kind c) elements)))

    (define-updaters (set-replace bag-replace) (set-replace! bag-replace!) (kind c x) c
      (replace! c x))

    (define-updaters (set-delete bag-delete) (set-delete! bag-delete!) (kind c . elements) c
      (remove-all! c elements))

    (define-updaters (set-delete-all bag-delete-all) (set-delete-all! bag-delete-all!) (kind c list) c
      (remove-all! c list))

    (define-twins (set-search! bag-search!) (kind c x failure success)
      (let ((table (collection-table (checked kind c))))
        (define (remove result) (%values (remove-all! c (%cons x '())) result))
        (if (table-contains? table x)
            (success (table-key table x x)
                     (lambda (new result)
                       (comparator-check-type (collection-comparator c) new)
                       (remove result)
                       (add! c new 1)
                       (%values (replace! c new) result))
                     remove)
            (failure (lambda (result) (add! c x 1) (%values c result))
                     (lambda (result) (%values c result))))))

    ;;; All elements

    (define-twins (set-size bag-size) (kind c) (total-count (checked kind c)))
    (define-twins (set-empty? bag-empty?) (kind c) (%eq? (total-count (checked kind c)) 0))

    (define-twins (set-element-comparator bag-element-comparator) (kind c)
      (collection-comparator (checked-either kind c)))

    (define (any? wanted? c)
      (table-any (collection-table c) (lambda (x count) (and (wanted? x) #t))))

    (define-twins (set-any? bag-any?) (kind wanted? c) (any? wanted? (checked kind c)))

    (define-twins (set-every? bag-every?) (kind wanted? c)
      (%not (any? (lambda (x) (%not (wanted? x))) (checked kind c))))

    (define-twins (set-find bag-find) (kind wanted? c failure)
      (let ((found (table-any (collection-table (checked kind c))
                              (lambda (x count) (and (wanted? x) (%cons x count))))))
        (if found (%car found) (failure))))

    (define-twins (set-count bag-count) (kind wanted? c)
      (table-fold (collection-table (checked kind c))
                  (lambda (x count total) (if (wanted? x) (%+ total count) total))
                  0))

    (define (fold-elements f initial c)
      (table-fold (collection-table c)
                  (lambda (x count result)
                    (do ((left count (%- left 1)) (result result (f x result))) ((%eq? left 0) result)))
                  initial))

    (define-twins (set-fold bag-fold) (kind f initial c) (fold-elements f initial (checked kind c)))

    (define-twins (set-for-each bag-for-each) (kind f c)
      (fold-elements (lambda (x nothing) (f x) nothing) (%unspecified) (checked kind c)))

    (define-twins (set->list bag->list) (kind c)
      (reverse (fold-elements (lambda (x list) (%cons x list)) '() (checked kind c))))

    (define-updaters (set-filter bag-filter) (set-filter! bag-filter!) (kind keep? c) c
      (keep! keep? c))

    (define-updaters (set-remove bag-remove) (set-remove! bag-remove!) (kind drop? c) c
      (keep! (lambda (x) (%not (drop? x))) c))

    (define-updaters (set-partition bag-partition) (set-partition! bag-partition!) (kind inside? c) c
      (let ((outside (empty kind (collection-comparator c))))
        (keep! (lambda (x) (or (inside? x) (begin (add! outside x (count-of c x)) #f))) c)
        (%values c outside)))

    ;;; Several collections

    (define-twins (set-disjoint? bag-disjoint?) (kind a b)
      (check-alike (checked kind a) (checked kind b))
      (let ((a-smaller? (%< (total-count a) (total-count b))))
        (%not (any? (lambda (x) (%< 0 (count-of (if a-smaller? b a) x))) (if a-smaller? a b)))))

    (define-syntax define-relation
      (syntax-rules ()
        ((_ names (a b) test)
         (define-twins names (kind first . more)
           (do ((a (checked kind first) (%car rest))
                (rest more (%cdr rest))
                (so-far #t (let ((b (checked kind (%car rest)))) (check-alike a b) (and so-far test))))
               ((%null? rest) so-far))))))

    (define (properly-contained? a b) (and (%< (total-count a) (total-count b)) (contained? a b)))

    (define-relation (set=? bag=?) (a b) (and (%= (total-count a) (total-count b)) (contained? a b)))
    (define-relation (set<? bag<?) (a b) (properly-contained? a b))
    (define-relation (set>? bag>?) (a b) (properly-contained? b a))
    (define-relation (set<=? bag<=?) (a b) (contained? a b))
    (define-relation (set>=? bag>=?) (a b) (contained? b a))

    ;; Changes `c` by each of `others` in turn. If `c` is among them, it counts as it was at first.
    (define (update-by! update! rule c others check)
      (let ((others (let recur ((rest others))
                      (if (%null? rest)
                          '()
                          (let ((other (check (%car rest))))
                            (%cons (if (%eq? other c) (copy-collection c) other) (recur (%cdr rest))))))))
        (do ((rest others (%cdr rest))) ((%null? rest) c)
          (update! rule c (%car rest)))))

    (define-syntax define-algebra
      (syntax-rules ()
        ((_ pure linear update! rule)
         (define-updaters pure linear (kind c . others) c
           (update-by! update! rule c others (lambda (other) (checked kind other)))))))

    (define-algebra (set-union bag-union) (set-union! bag-union!) merge!
      (lambda (m n) (if (%< m n) n m)))

    (define-algebra (set-intersection bag-intersection) (set-intersection! bag-intersection!) combine!
      (lambda (m n) (if (%< n m) n m)))

    (define-algebra (set-difference bag-difference) (set-difference! bag-difference!) merge!
      (lambda (m n) (%- m n)))

    (define-updaters (set-xor bag-xor) (set-xor! bag-xor!) (kind c other) c
      (merge! (lambda (m n) (if (%< m n) (%- n m) (%- m n))) c (checked kind other)))

    ;;; Bags alone

    (define (a-set x) (if (set? x) x (%fail "a set" x)))
    (define (a-bag x) (if (bag? x) x (%fail "a bag" x)))

    (define (check-multiplicity count)
      (unless (and (%exact-integer? count) (%not (%< count 0)))
        (%fail "an exact integer that is not negative" count)))

    (define (sum! bag others) (update-by! merge! (lambda (m n) (%+ m n)) bag others a-bag))
    (define (bag-sum bag . others) (sum! (copy-collection (a-bag bag)) others))
    (define (bag-sum! bag . others) (sum! (a-bag bag) others))

    (define (bag-product factor bag) (bag-product! factor (copy-collection (a-bag bag))))

    (define (bag-product! factor bag)
      (check-multiplicity factor)
      (combine! (lambda (count same) (%* count factor)) (a-bag bag) bag))

    (define (bag-unique-size bag) (table-size (collection-table (a-bag bag))))
    (define (bag-element-count bag x) (count-of (a-bag bag) x))
    (define (bag-for-each-unique f bag) (for-each-count f (a-bag bag)))
    (define (bag-fold-unique f initial bag) (table-fold (collection-table (a-bag bag)) f initial))

    (define (adjust! bag x adjusted change)
      (unless (%exact-integer? change) (%fail "an exact integer" change))
      (let ((count (count-of (a-bag bag) x)))
        (put-count! bag x count (adjusted count change))
        bag))

    (define (bag-increment! bag x change) (adjust! bag x (lambda (m n) (%+ m n)) change))
    (define (bag-decrement! bag x change) (adjust! bag x (lambda (m n) (%- m n)) change))

    (define (add-each! c other) (merge! (lambda (m n) (%+ m 1)) c other))

    (define (bag->set bag) (add-each! (make-collection #f (collection-comparator (a-bag bag))) bag))
    (define (set->bag set) (add-each! (make-collection #t (collection-comparator (a-set set))) set))
    (define (set->bag! bag set) (add-each! (a-bag bag) (a-set set)))

    (define (bag->alist bag)
      (table->list (collection-table (a-bag bag)) (lambda (x count) (%cons x count))))

    (define (alist->bag comparator alist)
      (let ((bag (make-collection #t comparator)))
        (define (add-entry! entry)
          (check-multiplicity (%cdr entry))
          (bag-increment! bag (%car entry) (%cdr entry)))
        (for-each-element add-entry! alist)
        bag))))
