;;; Making, combining, comparing and enumerating character sets.

(define-library (schemec char-sets operations)
  (export char-set= char-set<= char-set-hash
          char-set-cursor char-set-ref char-set-cursor-next end-of-char-set?
          char-set-fold char-set-unfold char-set-for-each char-set-map
          char-set-copy char-set list->char-set string->char-set char-set-filter
          ucs-range->char-set ->char-set
          char-set-size char-set-count char-set->list char-set->string char-set-every char-set-any
          char-set-adjoin char-set-delete char-set-complement char-set-union char-set-intersection
          char-set-difference char-set-xor char-set-diff+intersection char-set-diff+intersection!)
  (import (schemec syntax) (schemec arguments) (schemec defaults) (schemec char-sets))
  (begin
    (define (all-related? related? sets)
      (do ((rest sets (%cdr rest))) ((%null? rest)) (check-char-set (%car rest)))
      (or (%null? sets)
          (let loop ((a (%car sets)) (rest (%cdr sets)))
            (or (%null? rest)
                (and (or (%eq? a (%car rest)) (related? a (%car rest)))
                     (loop (%car rest) (%cdr rest)))))))

    (define (char-set= . sets)
      (all-related? (lambda (a b) (%equal? (set-bounds a) (set-bounds b))) sets))

    (define (char-set<= . sets)
      (all-related? (lambda (a b) (%eq? (char-set-size (difference-of a b)) 0)) sets))

    (define-with-defaults (char-set-hash set) ((bound 0))
      (unless (and (%exact-integer? bound) (%<= 0 bound))
        (%fail "a bound that is not negative" bound))
      (let ((code (%equal-hash (set-bounds set))))
        (if (%eq? bound 0) code (%modulo code bound))))

    ;; A cursor is the code of a member, or `code-limit` at the end.
    (define (cursor-from set code)
      (let* ((bounds (set-bounds set)) (count (bounds-up-to bounds code)))
        (cond ((%eq? (%fx-and count 1) 1) code)
              ((%fx< count (%vector-length bounds)) (%vector-ref bounds count))
              (else code-limit))))

    (define (char-set-cursor set) (cursor-from set 0))

    (define (end-of-char-set? cursor)
      (%check (%fixnum? cursor) "a cursor")
      (%eq? cursor code-limit))

    (define (char-set-ref set cursor)
      (if (and (%not (end-of-char-set? cursor)) (%eq? (cursor-from set cursor) cursor))
          (%fixnum->char cursor)
          (%fail "a cursor at a member of the set" cursor)))

    (define (char-set-cursor-next set cursor)
      (cursor-from set (%fx+ (%char->fixnum (char-set-ref set cursor)) 1)))

    (define (char-set-fold combine seed set)
      (fold-codes (lambda (code seed) (combine (%fixnum->char code) seed)) seed set))

    (define (char-set-for-each visit set)
      (char-set-fold (lambda (char result) (visit char) result) (if #f #f) set))

    (define (add-char char ranges) (add-code (%char->fixnum char) ranges))
    (define (extend base ranges) (union-of base (ranges->set ranges)))

    (define-with-defaults (char-set-unfold stop? mapper successor seed) ((base char-set:empty))
      (let loop ((seed seed) (ranges '()))
        (if (stop? seed)
            (extend base ranges)
            (let ((ranges (add-char (mapper seed) ranges)))
              (loop (successor seed) ranges)))))

    (define (char-set-map mapper set)
      (ranges->set (char-set-fold (lambda (char ranges) (add-char (mapper char) ranges)) '() set)))

    (define (char-set-copy set)
      (check-char-set set)
      set)

    (define (char-set . chars) (list->char-set chars))

    (define-with-defaults (list->char-set chars) ((base char-set:empty))
      (walk-list (pair chars) ((ranges '() (add-char (%car pair) ranges))) (extend base ranges)))

    (define-with-defaults (string->char-set string) ((base char-set:empty))
      (do ((index 0 (%fx+ index 1))
           (ranges '() (add-char (%string-ref string index) ranges)))
          ((%fx<= (%string-length string) index) (extend base ranges))))

    (define-with-defaults (char-set-filter keep? set) ((base char-set:empty))
      (extend base (char-set-fold (lambda (char ranges)
                                    (if (keep? char) (add-char char ranges) ranges))
                                  '()
                                  set)))

    ;; Every assigned character exists here, so `error?` has nothing to report.
    (define-with-defaults (ucs-range->char-set lower upper) ((error? #f) (base char-set:empty))
      (unless (and (%exact-integer? lower) (%<= 0 lower))
        (%fail "an integer that is not negative" lower))
      (unless (and (%exact-integer? upper) (%<= lower upper))
        (%fail "an end of at least ~a" upper lower))
      (let* ((end (if (%< upper code-limit) upper code-limit))
             (codes (listed-set (if (%< lower end) (%vector lower end) '#()))))
        (union-of base (intersection-of codes char-set:full))))

    (define (->char-set object)
      (cond ((char-set? object) object)
            ((%string? object) (string->char-set object))
            ((%char? object) (char-set object))
            (else (%fail "a character, a string or a character set" object))))

    (define (char-set-size set) (count-codes (set-bounds set)))

    (define (char-set-count counts? set)
      (char-set-fold (lambda (char count) (if (counts? char) (%fx+ count 1) count)) 0 set))

    (define (char-set->string set)
      (let ((string (%make-string (char-set-size set) #\space)))
        (char-set-fold (lambda (char index) (%string-set! string index char) (%fx+ index 1)) 0 set)
        string))

    (define (char-set->list set)
      (let ((string (char-set->string set)))
        (do ((index (%fx- (%string-length string) 1) (%fx- index 1))
             (chars '() (%cons (%string-ref string index) chars)))
            ((%fx< index 0) chars))))

    ;; Defines a procedure that joins the results of a test with `and` or `or`.
    (define-syntax define-quantifier
      (syntax-rules ()
        ((_ name join)
         (define (name test set)
           (let loop ((cursor (char-set-cursor set)))
             (if (%eq? cursor code-limit)
                 (join)
                 (let ((char (%fixnum->char cursor)) (next (cursor-from set (%fx+ cursor 1))))
                   (if (%eq? next code-limit) (test char) (join (test char) (loop next))))))))))

    (define-quantifier char-set-every and)
    (define-quantifier char-set-any or)

    (define (char-set-adjoin set . chars) (list->char-set chars set))
    (define (char-set-delete set . chars) (difference-of set (list->char-set chars)))
    (define (char-set-complement set) (difference-of char-set:full set))

    (define (combine-all combine first rest)
      (check-char-set first)
      (if (%null? rest) first (combine-all combine (combine first (%car rest)) (%cdr rest))))

    (define (char-set-union . sets) (combine-all union-of char-set:empty sets))
    (define (char-set-intersection . sets) (combine-all intersection-of char-set:full sets))
    (define (char-set-xor . sets) (combine-all xor-of char-set:empty sets))
    (define (char-set-difference set . sets) (combine-all difference-of set sets))

    (define (char-set-diff+intersection set . sets)
      (let ((others (combine-all union-of char-set:empty sets)))
        (%values (difference-of set others) (intersection-of set others))))

    (define (char-set-diff+intersection! set other . sets)
      (%apply char-set-diff+intersection set other sets))))
