;;; How a hash table is stored.
;;;
;;; The vector `entries` holds each key, its value and its serial number, in the order of insertion.
;;; The *position* of an entry is the index of its key. A deleted entry leaves a hole until the table
;;; is next rebuilt.
;;;
;;; The vector `slots` is an open-addressed index of the entries, and at most half full. A slot has
;;; the key's code above the entry's position, so a search looks only at entries with the right code.
;;;
;;; A weak table has a *cell* in place of each key: one or more ephemerons around a pair of the key and
;;; the value. Where a program makes no weak table, the analysis removes all tests for one.

(define-library (schemec tables layout)
  (export make-table hash-table? check-table table-equivalence table-hash-function table-size
          table-mutable? table-clear! table-copy table-empty-copy
          define-inline check-mutable table-weaken table-slots table-entries table-start table-end
          table-count table-next-serial set-end! set-size! set-next-serial!
          entry-words serial-at hole? next set-entry! with-entry replace-value! current?
          unused code-in code-tag probe occupy! vacate! erase! rebuild!)
  (import (schemec syntax))
  (begin
    ;; `code-of` gives any fixnum for a key, and its low bits must be well spread. `hash-function` is
    ;; only kept for the program to ask for. The entries lie from `start`, which is no hole, to `end`.
    ;; `weaken` is #f, or for a weak table it makes a cell of a key and a value.
    (define-record-type hash-table
      (new-table same? hash-function code-of weaken mutable? slots entries start end size next-serial)
      hash-table?
      (same? table-equivalence)
      (hash-function table-hash-function)
      (code-of table-code-of)
      (weaken table-weaken)
      (mutable? table-mutable?)
      (slots table-slots set-slots!)
      (entries table-entries set-entries!)
      (start table-start set-start!)
      (end table-end set-end!)
      (size table-count set-size!)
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

    ;; Gives the pair in a cell, or #f if the cell has broken.
    (define (open-cell cell)
      (if (%ephemeron? cell) (open-cell (%ephemeron-datum cell)) cell))

    ;; Gives `form`, with `key` and any `value` bound, or `broken` if the collector has taken the entry.
    (define-syntax with-entry
      (syntax-rules ()
        ((_ (key) (table entries position) form broken)
         (if (table-weaken table)
             (let ((pair (open-cell (key-at entries position))))
               (if pair (let ((key (%car pair))) form) broken))
             (let ((key (key-at entries position))) form)))
        ((_ (key value) (table entries position) form broken)
         (if (table-weaken table)
             (let ((pair (open-cell (key-at entries position))))
               (if pair (let ((key (%car pair)) (value (%cdr pair))) form) broken))
             (let ((key (key-at entries position)) (value (value-at entries position))) form)))))

    ;; The entry keeps its own key, which may differ from `key`.
    (define-inline (replace-value! table entries position key value)
      (let ((weaken (table-weaken table)))
        (if weaken
            (let ((pair (open-cell (key-at entries position))))
              (%vector-set! entries position (weaken (if pair (%car pair) key) value)))
            (set-value-at! entries position value))))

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
    (define-inline (code-tag code) (%fx-shift-left code position-bits))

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

    (define-inline (slot-position slot) (%fx-and slot position-mask))

    (define-inline (occupy! slots code position)
      (probe (index slot go-on) (slots code)
             (if (%fx< slot 0) (%vector-set! slots index (%fx-or (code-tag code) position)) (go-on))))

    (define-inline (vacate! slots code position)
      (probe (index slot go-on) (slots code)
             (if (and (%fx<= 0 slot) (%eq? (slot-position slot) position))
                 (%vector-set! slots index vacated)
                 (go-on))))

    ;;; Making and rebuilding

    (define (make-slots count) (%make-vector count unused))

    (define (make-entries slots)
      (%make-vector (%fx* (%fx-shift-right (%vector-length slots) 1) entry-words) no-serial))

    (define (empty-table same? hash-function code-of weaken)
      (let ((slots (make-slots fewest-slots)))
        (new-table same? hash-function code-of weaken #t slots (make-entries slots) 0 0 0 0)))

    (define (make-table same? hash-function code-of)
      (%check (%procedure? same?) "a procedure")
      (empty-table same? hash-function code-of #f))

    (define table-empty-copy
      (case-lambda
        ((table) (table-empty-copy table (table-weaken table)))
        ((table weaken)
         (empty-table (table-equivalence table) (table-hash-function table) (table-code-of table) weaken))))

    (define (table-copy table mutable?)
      (define (copy vector) (%subvector vector 0 (%vector-length vector) (%some-element vector)))
      (new-table (table-equivalence table) (table-hash-function table) (table-code-of table)
                 (table-weaken table) mutable? (copy (table-slots table)) (copy (table-entries table))
                 (table-start table) (table-end table) (table-count table) (table-next-serial table)))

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

    ;; Leaves a hole at `position`, whose slot has been vacated.
    (define-inline (erase! table entries position)
      (set-entry! entries position no-serial no-serial no-serial)
      (set-size! table (%fx- (table-count table) 1))
      (when (%eq? position (table-start table))
        (do ((start (next position) (next start)))
            ((or (%fx<= (table-end table) start) (%not (hole? entries start))) (set-start! table start)))))

    (define-syntax for-each-slot
      (syntax-rules ()
        ((_ (index slot slots) form)
         (do ((index 0 (%fx+ index 1)))
             ((%fx<= (%vector-length slots) index))
           (let ((slot (%vector-ref slots index))) (when (%fx<= 0 slot) form))))))

    (define (erase-broken! table)
      (let ((slots (table-slots table)) (entries (table-entries table)))
        (for-each-slot (index slot slots)
                       (unless (open-cell (key-at entries (slot-position slot)))
                         (%vector-set! slots index vacated)
                         (erase! table entries (slot-position slot))))))

    (define-inline (table-size table)
      (when (table-weaken table) (erase-broken! table))
      (table-count table))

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
             (holes? (%fx< (%fx* (table-count table) entry-words) end)))
        (if holes?
            (let move ((from (table-start table)) (to 0))
              (cond ((%fx<= end from))
                    ((hole? old from) (move (next from) to))
                    (else (set-entry! entries to (key-at old from) (value-at old from) (serial-at old from))
                          (set-value-at! old from to)
                          (move (next from) (next to)))))
            (%vector-copy! entries 0 old 0 end (%some-element old)))
        (for-each-slot (index slot old-slots)
                       (occupy! slots
                                (%fx-shift-right slot position-bits)
                                (if holes? (value-at old (slot-position slot)) (slot-position slot))))
        (install! table slots entries (table-count table))))))
