;;; The hash table behind SRFI 69, SRFI 125 and R6RS. It is walked in the order of insertion, so no
;;; result depends on a hash.
;;;
;;; The vector `entries` holds each key, its value and its serial number, in that order of
;;; insertion. The *position* of an entry is the index of its key. A deleted entry leaves a hole
;;; until the table is next rebuilt.
;;;
;;; The vector `slots` is an open-addressed index of the entries, and at most half full. A slot has
;;; the key's code above the entry's position, so a search looks only at entries with the right code.

(define-library (schemec tables core)
  (export make-table hash-table? check-table table-equivalence table-hash-function table-size
          table-mutable? table-ref table-search table-contains? table-set! table-add! table-update!
          table-delete! table-pop! table-clear! table-copy table-empty-copy
          table-key table-fold table-any table-map! table->list table->vector)
  (import (schemec syntax))
  (begin
    ;; `code-of` gives any fixnum for a key, and its low bits must be well spread. `hash-function` is
    ;; only kept for the program to ask for. The entries lie from `start`, which is no hole, to `end`.
    (define-record-type hash-table
      (new-table same? hash-function code-of mutable? slots entries start end size next-serial)
      hash-table?
      (same? table-equivalence)
      (hash-function table-hash-function)
      (code-of table-code-of)
      (mutable? table-mutable?)
      (slots table-slots set-slots!)
      (entries table-entries set-entries!)
      (start table-start set-start!)
      (end table-end set-end!)
      (size table-size set-size!)
      (next-serial table-next-serial set-next-serial!))

    (define-syntax define-inline
      (syntax-rules ()
        ((_ (name parameter ...) form ...)
         (define name (%open-coded (lambda (parameter ...) form ...))))))

    (define-inline (check-table table)
      (%check (%record? table hash-table) "a record of type hash-table"))

    (define-inline (check-mutable table)
      (unless (table-mutable? table) (%fail "a mutable hash table" table)))

    ;;; Entries

    (define entry-words 3)

    ;; A hole has this serial number, and no other word of it is read.
    (define no-serial -1)

    (define-inline (key-at entries position) (%vector-ref entries position))
    (define-inline (value-at entries position) (%vector-ref entries (%fx+ position 1)))
    (define-inline (serial-at entries position) (%vector-ref entries (%fx+ position 2)))
    (define-inline (set-value-at! entries position value) (%vector-set! entries (%fx+ position 1) value))
    (define-inline (hole? entries position) (%eq? (serial-at entries position) no-serial))
    (define-inline (next position) (%fx+ position entry-words))

    (define-inline (set-entry! entries position key value serial)
      (%vector-set! entries (%fx+ position 2) serial)
      (set-value-at! entries position value)
      (%vector-set! entries position key))

    ;; Whether the entry that was found at `position` of `entries` is still there.
    (define-inline (current? table entries position)
      (and (%eq? entries (table-entries table)) (%not (hole? entries position))))

    ;;; Slots

    (define position-bits 30)
    (define position-mask #x3FFFFFFF)

    ;; A search ends at an unused slot, and goes on past a vacated one.
    (define unused -1)
    (define vacated -2)

    (define fewest-slots 8)

    (define-inline (code-in table key) (%fx-and ((table-code-of table) key) position-mask))
    (define-inline (slot-for code position) (%fx-or (%fx-shift-left code position-bits) position))

    ;; Loops with `index` bound to each place of `slots` in the order that `code` gives, and `slot` to
    ;; what is there. `(go-on)` takes the next place. The stride is odd, so it reaches every place,
    ;; and long, so it leaves a run of neighbouring codes at once.
    (define-syntax probe
      (syntax-rules ()
        ((_ (index slot go-on) (slots code) form)
         (let ((mask (%fx- (%vector-length slots) 1)))
           (let loop ((place code))
             (let* ((index (%fx-and place mask))
                    (slot (%vector-ref slots index)))
               (let-syntax ((go-on (syntax-rules () ((_) (loop (%fx+ index #x9E3779B))))))
                 form)))))))

    (define-inline (occupy! slots code position)
      (probe (index slot go-on) (slots code)
             (if (%fx< slot 0) (%vector-set! slots index (slot-for code position)) (go-on))))

    (define-inline (vacate! slots code position)
      (probe (index slot go-on) (slots code)
             (if (and (%fx<= 0 slot) (%eq? (%fx-and slot position-mask) position))
                 (%vector-set! slots index vacated)
                 (go-on))))

    ;;; Making and rebuilding

    (define (make-slots count) (%make-vector count unused))

    (define (make-entries slots)
      (%make-vector (%fx* (%fx-shift-right (%vector-length slots) 1) entry-words) no-serial))

    (define (make-table same? hash-function code-of)
      (%check (%procedure? same?) "a procedure")
      (let ((slots (make-slots fewest-slots)))
        (new-table same? hash-function code-of #t slots (make-entries slots) 0 0 0 0)))

    (define (table-empty-copy table)
      (make-table (table-equivalence table) (table-hash-function table) (table-code-of table)))

    (define (table-copy table mutable?)
      (define (copy vector) (%subvector vector 0 (%vector-length vector) (%some-element vector)))
      (new-table (table-equivalence table) (table-hash-function table) (table-code-of table) mutable?
                 (copy (table-slots table)) (copy (table-entries table))
                 (table-start table) (table-end table) (table-size table) (table-next-serial table)))

    (define (install! table slots entries size)
      (set-slots! table slots)
      (set-entries! table entries)
      (set-start! table 0)
      (set-end! table (%fx* size entry-words))
      (set-size! table size))

    (define (table-clear! table)
      (check-mutable table)
      (let ((slots (make-slots fewest-slots)))
        (install! table slots (make-entries slots) 0)))

    ;; Gives slots for twice `size` entries, whose positions must fit in a slot.
    (define (slots-for size)
      (%check (%fx<= size #x8000000) "a count of entries of at most ~a")
      (do ((count fewest-slots (%fx* count 2)))
          ((%fx<= (%fx* size 4) count) (make-slots count))))

    ;; Closes the holes, and makes room. Each old entry leaves its new position in place of its value.
    (define (rebuild! table)
      (let* ((old-slots (table-slots table))
             (old (table-entries table))
             (end (table-end table))
             (slots (slots-for (table-size table)))
             (entries (make-entries slots))
             (holes? (%fx< (%fx* (table-size table) entry-words) end)))
        (if holes?
            (let move ((from (table-start table)) (to 0))
              (cond ((%fx<= end from))
                    ((hole? old from) (move (next from) to))
                    (else (set-entry! entries to (key-at old from) (value-at old from) (serial-at old from))
                          (set-value-at! old from to)
                          (move (next from) (next to)))))
            (%vector-copy! entries 0 old 0 end (%some-element old)))
        (do ((index 0 (%fx+ index 1)))
            ((%fx<= (%vector-length old-slots) index))
          (let ((slot (%vector-ref old-slots index)))
            (when (%fx<= 0 slot)
              (let ((position (%fx-and slot position-mask)))
                (occupy! slots
                         (%fx-shift-right slot position-bits)
                         (if holes? (value-at old position) position))))))
        (install! table slots entries (table-size table))))

    ;;; Single keys

    ;; Gives `found`, with `entries` and `position` bound, if `key` is in the table, and else `missing`.
    ;; A slot with another code gives a position out of range. The search starts again if the table's
    ;; equivalence procedure has changed the table.
    (define-syntax search
      (syntax-rules ()
        ((_ (table key code) (entries position) found missing)
         (let again ()
           (let ((slots (table-slots table)) (entries (table-entries table)) (tag (slot-for code 0)))
             (probe (index slot go-on) (slots code)
                    (let ((position (%fx-xor slot tag)))
                      (if (%fx-below? position (%vector-length entries))
                          (let ((other (key-at entries position)) (finish (lambda () found)))
                            (if (%eq? key other)
                                (finish)
                                (let ((same? ((table-equivalence table) key other)))
                                  (cond ((%not (current? table entries position)) (%cold (again)))
                                        (same? (finish))
                                        (else (go-on))))))
                          (if (%eq? slot unused) missing (go-on))))))))))

    ;; Gives the position of `key` in the table's entries, or -1.
    (define (locate table key code)
      (search (table key code) (entries position) position -1))

    (define (insert! table key code value)
      (when (%eq? (table-end table) (%vector-length (table-entries table)))
        (%cold (rebuild! table)))
      (let ((position (table-end table)) (serial (table-next-serial table)))
        (set-entry! (table-entries table) position key value serial)
        (occupy! (table-slots table) code position)
        (set-end! table (next position))
        (set-next-serial! table (%fx+ serial 1))
        (set-size! table (%fx+ (table-size table) 1))))

    ;; A table that is nearly all holes is rebuilt, so that a walk takes time in proportion to its size.
    (define (remove! table code position)
      (let ((entries (table-entries table)) (end (table-end table)) (size (%fx- (table-size table) 1)))
        (vacate! (table-slots table) code position)
        (set-entry! entries position no-serial no-serial no-serial)
        (set-size! table size)
        (cond ((%fx< (%fx* (%fx+ size 2) (%fx* entry-words 16)) end) (%cold (rebuild! table)))
              ((%eq? position (table-start table))
               (do ((start (next position) (next start)))
                   ((or (%fx<= end start) (%not (hole? entries start))) (set-start! table start)))))))

    ;; Calls `succeed` on the value of `key`, or `fail` on nothing.
    (define-inline (table-search table key fail succeed)
      (let ((position (locate table key (code-in table key))))
        (if (%fx< position 0) (fail) (succeed (value-at (table-entries table) position)))))

    (define (table-ref table key default)
      (let ((position (locate table key (code-in table key))))
        (if (%fx< position 0) default (value-at (table-entries table) position))))

    ;; Gives the table's own key that is the same as `key`.
    (define (table-key table key default)
      (let ((position (locate table key (code-in table key))))
        (if (%fx< position 0) default (key-at (table-entries table) position))))

    (define (table-contains? table key)
      (%fx<= 0 (locate table key (code-in table key))))

    (define (store! table key code value)
      (let ((position (locate table key code)))
        (if (%fx< position 0)
            (insert! table key code value)
            (set-value-at! (table-entries table) position value))))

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
            (let ((value (change (value-at entries position))))
              (if (current? table entries position)
                  (set-value-at! entries position value)
                  (%cold (store! table key code value)))))))

    ;; Tells whether `key` was there.
    (define (table-delete! table key)
      (check-mutable table)
      (let* ((code (code-in table key)) (position (locate table key code)))
        (and (%fx<= 0 position) (begin (remove! table code position) #t))))

    ;; Removes the oldest entry, and gives its key and its value.
    (define (table-pop! table)
      (check-mutable table)
      (when (%eq? (table-size table) 0) (%fail "a hash table that is not empty" table))
      (let* ((entries (table-entries table))
             (position (table-start table))
             (key (key-at entries position))
             (value (value-at entries position))
             (code (code-in table key)))
        (when (current? table entries position) (remove! table code position))
        (%values key value)))

    ;;; All keys

    (define (position-after table serial)
      (let ((entries (table-entries table)))
        (do ((position (table-start table) (next position)))
            ((or (%fx<= (table-end table) position) (%fx< serial (serial-at entries position)))
             position))))

    ;; `combine` gets the entries, a position and the result so far, and may change the table. If that
    ;; is rebuilt, the fold finds its place again by a serial number. It visits no more entries than the
    ;; table had at first, so it ends even if `combine` adds some.
    (define (fold-positions table combine initial done?)
      (let loop ((position (table-start table)) (left (table-size table)) (result initial))
        (let ((entries (table-entries table)))
          (cond ((or (%fx<= left 0) (%fx<= (table-end table) position) (done? result)) result)
                ((hole? entries position) (loop (next position) left result))
                (else
                 (let* ((serial (serial-at entries position))
                        (result (combine entries position result)))
                   (loop (if (%eq? entries (table-entries table))
                             (next position)
                             (%cold (position-after table serial)))
                         (%fx- left 1)
                         result)))))))

    (define (never result) #f)

    (define (table-fold table combine initial)
      (fold-positions table
                      (lambda (entries position result)
                        (combine (key-at entries position) (value-at entries position) result))
                      initial
                      never))

    ;; Gives the first true value of `test` on a key and its value, or #f.
    (define (table-any table test)
      (fold-positions table
                      (lambda (entries position result)
                        (test (key-at entries position) (value-at entries position)))
                      #f
                      (lambda (result) result)))

    ;; Replaces each value by what `change` makes of its key and it.
    (define (table-map! table change)
      (check-mutable table)
      (fold-positions table
                      (lambda (entries position nothing)
                        (let* ((key (key-at entries position))
                               (value (change key (value-at entries position))))
                          (if (current? table entries position)
                              (set-value-at! entries position value)
                              (%cold (table-set! table key value)))))
                      (if #f #f)
                      never))

    ;; The next two collect what `describe` makes of each key and value. It must not change the table.
    (define (table->list table describe)
      (let ((entries (table-entries table)) (start (table-start table)))
        (do ((position (%fx- (table-end table) entry-words) (%fx- position entry-words))
             (result '() (if (hole? entries position)
                             result
                             (%cons (describe (key-at entries position) (value-at entries position))
                                    result))))
            ((%fx< position start) result))))

    (define (table->vector table describe)
      (let ((result (%make-vector (table-size table) 0)))
        (table-fold table
                    (lambda (key value index)
                      (%vector-set! result index (describe key value))
                      (%fx+ index 1))
                    0)
        result))))
