;;; Hash tables. They are walked in the order of insertion, so no result depends on a hash.

(define-library (srfi 69)
  (export make-hash-table hash-table? alist->hash-table
          hash-table-equivalence-function hash-table-hash-function
          hash-table-ref hash-table-ref/default hash-table-set! hash-table-delete!
          hash-table-exists? hash-table-update! hash-table-update!/default
          hash-table-size hash-table-keys hash-table-values hash-table-walk hash-table-fold
          hash-table->alist hash-table-copy hash-table-merge!
          hash string-hash string-ci-hash hash-by-identity)
  (import (schemec syntax) (schemec arity) (schemec equivalence)
          (only (schemec lists) list?) (only (schemec mapping) for-each)
          (only (schemec strings) string=?) (only (schemec unicode) string-ci=?))
  (begin
    ;; `code-of` gives the hash code of a key, and stands in for `hash-function` without its checks.
    ;; The length of `buckets` is a power of two.
    (define-record-type hash-table
      (new-table same? hash-function code-of size buckets oldest newest)
      hash-table?
      (same? hash-table-equivalence-function)
      (hash-function hash-table-hash-function)
      (code-of table-code-of)
      (size hash-table-size set-size!)
      (buckets table-buckets set-buckets!)
      (oldest table-oldest set-oldest!)
      (newest table-newest set-newest!))

    ;; `next` links the entries of a bucket, and `older` and `newer` link all entries in the order
    ;; of insertion. Each link is an entry or #f.
    (define-record-type entry
      (new-entry key code next value older newer)
      entry?
      (key entry-key)
      (code entry-code set-code!)
      (next entry-next set-next!)
      (value entry-value set-value!)
      (older entry-older set-older!)
      (newer entry-newer set-newer!))

    (define first-bucket-count 8)

    ;; This code marks a deleted entry, since no hash code is negative.
    (define deleted-code -1)

    ;; A hash function that needs a bound gets this prime.
    (define largest-bound 2147483647)

    ;; Each run of 256 fixnums gets neighbouring buckets, which suits the cache. Where a run starts
    ;; depends on all of the higher bits. The factors are so small that no product overflows.
    (define (scramble n)
      (define (fold-halves bits) (%fx-and (%fx-xor bits (%fx-shift-right bits 30)) #x3FFFFFFF))
      (let ((low (%fx* (%fx-and (%fx-shift-right n 8) #x3FFFFFFF) #x1B873593))
            (high (%fx* (%fx-shift-right n 38) #x165667B1)))
        (%fx+ (fold-halves (%fx* (fold-halves (%fx+ low high)) #x278DDE6D))
              (%fx-and n 255))))

    (define (identity-code key)
      (if (%fixnum? key) (scramble key) (%identity-hash key)))

    (define (eqv-code key)
      (if (and (%number? key) (not (%fixnum? key))) (%equal-hash key) (identity-code key)))

    (define (equal-code key)
      (if (%immediate? key) (identity-code key) (%equal-hash key)))

    ;; The identity hash of a symbol comes from its index, which differs between optimization
    ;; levels. A table may use that, but the program must not see it.
    (define (stable-identity-code key)
      (if (%immediate? key) (%equal-hash key) (%identity-hash key)))

    (define (string-code key)
      (%check (%string? key) "a string")
      (%equal-hash key))

    (define (string-ci-code key)
      (%equal-hash (%string-foldcase key)))

    (define-syntax define-hash
      (syntax-rules ()
        ((_ name code-of)
         (define name
           (case-lambda
             ((key) (code-of key))
             ((key bound)
              (unless (and (%exact-integer? bound) (%< 0 bound)) (%fail "a positive bound" bound))
              (%modulo (code-of key) bound)))))))

    (define-hash hash %equal-hash)
    (define-hash string-hash string-code)
    (define-hash string-ci-hash string-ci-code)
    (define-hash hash-by-identity stable-identity-code)

    ;; SRFI 69 has hash functions that take a bound as well as a key, and those that do not.
    (define (custom-code hash-function)
      (let ((needs-bound? (and (accepts? hash-function 2) (not (accepts? hash-function 1)))))
        (lambda (key)
          (eqv-code (if needs-bound? (hash-function key largest-bound) (hash-function key))))))

    (define (empty-table same? hash-function code-of)
      (%check (%procedure? same?) "a procedure")
      (new-table same? hash-function code-of 0 (%make-vector first-bucket-count #f) #f #f))

    ;; SRFI 69 leaves further arguments to the implementation, and here they mean nothing.
    (define make-hash-table
      (case-lambda
        (() (empty-table equal? hash equal-code))
        ((same?)
         (cond ((eq? same? eq?) (empty-table same? hash-by-identity identity-code))
               ((eq? same? eqv?) (empty-table same? hash eqv-code))
               ((eq? same? string=?) (empty-table same? string-hash string-code))
               ((eq? same? string-ci=?) (empty-table same? string-ci-hash string-ci-code))
               (else (empty-table same? hash equal-code))))
        ((same? hash-function . ignored)
         (empty-table same?
                      hash-function
                      (cond ((eq? hash-function hash) equal-code)
                            ((eq? hash-function hash-by-identity) identity-code)
                            ((eq? hash-function string-hash) string-code)
                            (else (custom-code hash-function)))))))

    (define (bucket-index buckets code)
      (%fx-and code (%fx- (%vector-length buckets) 1)))

    (define (lookup table key code)
      (let ((buckets (table-buckets table)))
        (let loop ((entry (%vector-ref buckets (bucket-index buckets code))))
          (and entry
               (if (and (eq? (entry-code entry) code)
                        (let ((other (entry-key entry)))
                          (or (eq? key other) ((hash-table-equivalence-function table) key other))))
                   entry
                   (loop (entry-next entry)))))))

    (define (code-in table key) ((table-code-of table) key))
    (define (find-entry table key) (lookup table key (code-in table key)))

    (define (chain! buckets entry)
      (let ((index (bucket-index buckets (entry-code entry))))
        (set-next! entry (%vector-ref buckets index))
        (%vector-set! buckets index entry)))

    (define (rehash! table bucket-count)
      (let ((buckets (%make-vector bucket-count #f)))
        (do ((entry (table-oldest table) (entry-newer entry)))
            ((not entry))
          (chain! buckets entry))
        (set-buckets! table buckets)))

    (define (insert! table key code value)
      (let* ((newest (table-newest table))
             (entry (new-entry key code #f value newest #f))
             (size (%fx+ (hash-table-size table) 1))
             (bucket-count (%vector-length (table-buckets table))))
        (if newest (set-newer! newest entry) (set-oldest! table entry))
        (set-newest! table entry)
        (set-size! table size)
        (if (%fx<= size bucket-count)
            (chain! (table-buckets table) entry)
            (%cold (rehash! table (%fx* bucket-count 4))))))

    ;; A removed entry keeps its `newer` link, so that a walk that has stopped at it can go on.
    (define (remove! table entry)
      (let* ((buckets (table-buckets table))
             (index (bucket-index buckets (entry-code entry)))
             (older (entry-older entry))
             (newer (entry-newer entry)))
        (let loop ((previous #f) (here (%vector-ref buckets index)))
          (cond ((not (eq? here entry)) (loop here (entry-next here)))
                (previous (set-next! previous (entry-next entry)))
                (else (%vector-set! buckets index (entry-next entry)))))
        (if older (set-newer! older newer) (set-oldest! table newer))
        (if newer (set-older! newer older) (set-newest! table older))
        (set-code! entry deleted-code)
        (set-size! table (%fx- (hash-table-size table) 1))))

    (define (present? entry)
      (and entry (not (eq? (entry-code entry) deleted-code))))

    (define (missing key)
      (%fail "a key that is in the table" key))

    (define hash-table-ref
      (case-lambda
        ((table key) (let ((entry (find-entry table key))) (if entry (entry-value entry) (missing key))))
        ((table key fail) (let ((entry (find-entry table key))) (if entry (entry-value entry) (fail))))))

    (define (hash-table-ref/default table key default)
      (let ((entry (find-entry table key)))
        (if entry (entry-value entry) default)))

    (define (hash-table-exists? table key)
      (and (find-entry table key) #t))

    (define (store! table key code value)
      (let ((entry (lookup table key code)))
        (if entry (set-value! entry value) (insert! table key code value))))

    (define (hash-table-set! table key value)
      (store! table key (code-in table key) value))

    (define (hash-table-delete! table key)
      (let ((entry (find-entry table key)))
        (when (present? entry) (remove! table entry))))

    ;; `change` and `fail` may alter the table, so the entry is checked again before it is written.
    (define hash-table-update!
      (case-lambda
        ((table key change) (hash-table-update! table key change (lambda () (missing key))))
        ((table key change fail)
         (let* ((code (code-in table key))
                (entry (lookup table key code))
                (value (change (if entry (entry-value entry) (fail)))))
           (if (present? entry) (set-value! entry value) (store! table key code value))))))

    (define (hash-table-update!/default table key change default)
      (hash-table-update! table key change (lambda () default)))

    ;; The fold visits no more entries than the table had at first, so it ends even if `combine`
    ;; adds some.
    (define (hash-table-fold table combine initial)
      (let loop ((entry (table-oldest table)) (left (hash-table-size table)) (result initial))
        (cond ((or (not entry) (%fx<= left 0)) result)
              ((present? entry)
               (let ((result (combine (entry-key entry) (entry-value entry) result)))
                 (loop (entry-newer entry) (%fx- left 1) result)))
              (else (loop (entry-newer entry) left result)))))

    (define (hash-table-walk table visit)
      (hash-table-fold table (lambda (key value nothing) (visit key value) nothing) (if #f #f)))

    (define (list-entries table describe)
      (do ((entry (table-newest table) (entry-older entry))
           (result '() (%cons (describe entry) result)))
          ((not entry) result)))

    (define (hash-table-keys table) (list-entries table entry-key))
    (define (hash-table-values table) (list-entries table entry-value))

    (define (hash-table->alist table)
      (list-entries table (lambda (entry) (%cons (entry-key entry) (entry-value entry)))))

    (define (add-if-absent! table key value)
      (let ((code (code-in table key)))
        (unless (lookup table key code) (insert! table key code value))))

    (define (alist->hash-table alist . options)
      (let ((table (%apply make-hash-table options)))
        (unless (list? alist) (%fail "a proper list" alist))
        (for-each (lambda (pair) (add-if-absent! table (%car pair) (%cdr pair))) alist)
        table))

    (define (hash-table-merge! table other)
      (%check (%record? table hash-table) "a record of type hash-table")
      (hash-table-walk other (lambda (key value) (hash-table-set! table key value)))
      table)

    (define (hash-table-copy table . ignored)
      (let ((copy (empty-table (hash-table-equivalence-function table)
                               (hash-table-hash-function table)
                               (table-code-of table))))
        (do ((entry (table-oldest table) (entry-newer entry)))
            ((not entry) copy)
          (insert! copy (entry-key entry) (entry-code entry) (entry-value entry)))))))
