;;; Finding, storing and deleting single keys of a hash table.

(define-library (schemec tables keys)
  (export table-ref table-key table-search table-contains? table-set! table-add! table-update!
          table-delete! table-pop!)
  (import (schemec syntax) (schemec tables layout))
  (begin
    ;; Gives the position of `key` in the table's entries, or -1. A slot with another code gives a
    ;; position out of range. The search starts again if the equivalence has changed the table.
    (define (locate table key code)
      (let again ()
        (let ((slots (table-slots table)) (entries (table-entries table)) (tag (code-tag code)))
          (probe (index slot go-on) (slots code)
                 (let ((position (%fx-xor slot tag)))
                   (cond ((%fx-below? position (%vector-length entries))
                          (with-entry (other) (table entries position)
                                      (if (%eq? key other)
                                          position
                                          (let ((same? ((table-equivalence table) key other)))
                                            (cond ((%not (current? table entries position)) (%cold (again)))
                                                  (same? position)
                                                  (else (go-on)))))
                                      (go-on)))
                         ((%eq? slot unused) -1)
                         (else (go-on))))))))

    (define (insert! table key code value)
      (when (%eq? (table-end table) (%vector-length (table-entries table)))
        (%cold (rebuild! table)))
      (let ((position (table-end table)) (serial (table-next-serial table)) (weaken (table-weaken table)))
        (if weaken
            (set-entry! (table-entries table) position (weaken key value) 0 serial)
            (set-entry! (table-entries table) position key value serial))
        (occupy! (table-slots table) code position)
        (set-end! table (next position))
        (set-next-serial! table (%fx+ serial 1))
        (set-size! table (%fx+ (table-count table) 1))))

    ;; A table that is nearly all holes is rebuilt, so that a walk takes time in proportion to its size.
    (define (remove! table code position)
      (vacate! (table-slots table) code position)
      (erase! table (table-entries table) position)
      (when (%fx< (%fx* (%fx+ (table-count table) 2) (%fx* entry-words 16)) (table-end table))
        (%cold (rebuild! table))))

    ;; Gives `found`, with the table's own key and its value bound, or else `missing`.
    (define-syntax look-up
      (syntax-rules ()
        ((_ (own-key value) (table key) found missing)
         (let* ((position (locate table key (code-in table key))) (entries (table-entries table)))
           (if (%fx< position 0) missing (with-entry (own-key value) (table entries position) found missing))))))

    ;; Calls `succeed` on the value of `key`, or `fail` on nothing.
    (define-inline (table-search table key fail succeed)
      (look-up (own-key value) (table key) (succeed value) (fail)))

    (define (table-ref table key default) (look-up (own-key value) (table key) value default))
    (define (table-key table key default) (look-up (own-key value) (table key) own-key default))

    (define (table-contains? table key)
      (%fx<= 0 (locate table key (code-in table key))))

    (define (store! table key code value)
      (let ((position (locate table key code)))
        (if (%fx< position 0)
            (insert! table key code value)
            (replace-value! table (table-entries table) position key value))))

    (define (table-set! table key value)
      (check-mutable table)
      (store! table key (code-in table key) value))

    ;; Leaves the value alone if `key` is already there.
    (define (table-add! table key value)
      (check-mutable table)
      (let ((code (code-in table key)))
        (when (%fx< (locate table key code) 0) (insert! table key code value))))

    ;; Stores what `change` makes of the value of `key`, or else what `fail` gives. Either may alter
    ;; the table.
    (define (table-update! table key change fail)
      (check-mutable table)
      (let* ((code (code-in table key))
             (position (locate table key code))
             (entries (table-entries table)))
        (if (%fx< position 0)
            (store! table key code (fail))
            (let ((value (with-entry (own-key value) (table entries position) (change value) (fail))))
              (if (current? table entries position)
                  (replace-value! table entries position key value)
                  (%cold (store! table key code value)))))))

    ;; Tells whether `key` was there.
    (define (table-delete! table key)
      (check-mutable table)
      (let* ((code (code-in table key)) (position (locate table key code)))
        (and (%fx<= 0 position) (begin (remove! table code position) #t))))

    ;; Removes the oldest entry, and gives its key and its value.
    (define (table-pop! table)
      (check-mutable table)
      (when (%eq? (table-count table) 0) (%fail "a hash table that is not empty" table))
      (let ((entries (table-entries table)) (position (table-start table)))
        (with-entry (key value) (table entries position)
                    (let ((code (code-in table key)))
                      (when (current? table entries position) (remove! table code position))
                      (%values key value))
                    (begin (rebuild! table) (table-pop! table)))))))
