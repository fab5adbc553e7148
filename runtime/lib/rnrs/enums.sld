;;; Enumerations. A set is an exact integer, with a bit for each symbol of its universe.

(define-library (rnrs enums)
  (export make-enumeration enum-set-universe enum-set-indexer enum-set-constructor enum-set->list
          enum-set-member? enum-set-subset? enum-set=? enum-set-union enum-set-intersection
          enum-set-difference enum-set-complement enum-set-projection define-enumeration)
  (import (schemec syntax) (schemec arguments) (schemec lists) (schemec tables core)
          (only (schemec tables hashes) symbol-code) (only (schemec equivalence) eq?) (srfi 151))
  (begin
    ;; `universe` is a table from each symbol to its index, and stands for the enumeration type.
    (define-record-type enum-set
      (make-set universe members)
      enum-set?
      (universe set-universe)
      (members set-members))

    (define (index-in universe symbol) (table-ref universe symbol #f))
    (define (bit-at index) (arithmetic-shift 1 index))

    (define (whole universe)
      (make-set universe (%- (bit-at (table-size universe)) 1)))

    (define (make-enumeration symbols)
      (let ((universe (make-table eq? #f symbol-code)))
        (walk-list (pair symbols)
                   ((ignored #f (table-add! universe (car pair) (table-size universe))))
                   (whole universe))))

    (define (enum-set-universe set) (whole (set-universe set)))

    (define (enum-set-indexer set)
      (let ((universe (set-universe set)))
        (lambda (symbol) (index-in universe symbol))))

    (define (symbols->set universe symbols)
      (define (bit-for symbol)
        (bit-at (or (index-in universe symbol) (%fail "a symbol of the universe" symbol))))
      (walk-list (pair symbols)
                 ((members 0 (bitwise-ior members (bit-for (car pair)))))
                 (make-set universe members)))

    (define (enum-set-constructor set)
      (let ((universe (set-universe set)))
        (lambda (symbols) (symbols->set universe symbols))))

    (define (fold-members combine initial set)
      (table-fold (set-universe set)
                  (lambda (symbol index result)
                    (if (bit-set? index (set-members set)) (combine symbol result) result))
                  initial))

    (define (enum-set->list set) (reverse (fold-members cons '() set)))

    (define (enum-set-member? symbol set)
      (let ((index (index-in (set-universe set) symbol)))
        (and index (bit-set? index (set-members set)))))

    (define (enum-set-subset? set other)
      (define (within? set other)
        (fold-members (lambda (symbol so-far) (and so-far (enum-set-member? symbol other))) #t set))
      (if (eq? (set-universe set) (set-universe other))
          (every-bit-set? (set-members set) (set-members other))
          (and (within? (enum-set-universe set) (enum-set-universe other)) (within? set other))))

    (define (enum-set=? set other)
      (and (enum-set-subset? set other) (enum-set-subset? other set)))

    (define (combine-sets combine set other)
      (unless (eq? (set-universe set) (set-universe other))
        (%fail "a set of the same enumeration type" other))
      (make-set (set-universe set) (combine (set-members set) (set-members other))))

    (define (enum-set-union set other) (combine-sets bitwise-ior set other))
    (define (enum-set-intersection set other) (combine-sets bitwise-and set other))
    (define (enum-set-difference set other) (combine-sets bitwise-andc2 set other))
    (define (enum-set-complement set) (enum-set-difference (enum-set-universe set) set))

    (define (enum-set-projection set other)
      (let ((universe (set-universe other)))
        (define (keep symbol kept) (if (index-in universe symbol) (cons symbol kept) kept))
        (symbols->set universe (fold-members keep '() set))))

    (define (checked-symbol set symbol)
      (if (enum-set-member? symbol set) symbol (%fail "a symbol of the enumeration" symbol)))

    ;; A name whose binding differs where it is used matches no literal, and yet is right. So a name
    ;; that does not match is looked up when the program runs.
    (define-syntax define-enumeration
      (syntax-rules ()
        ((_ type-name (symbol ...) constructor)
         (begin
           (define all (make-enumeration '(symbol ...)))
           (define-syntax type-name
             (syntax-rules dots (symbol ...)
               ((_ symbol) 'symbol) ...
               ((_ other) (checked-symbol all 'other))))
           (define-syntax constructor
             (syntax-rules dots ()
               ((_ name dots) ((enum-set-constructor all) (list (type-name name) dots)))))))))))
