;;; Walking all the entries of a hash table, in the order of insertion.

(define-library (schemec tables walks)
  (export table-fold table-any table-map! table->list table->vector)
  (import (schemec syntax) (schemec tables layout) (schemec tables keys))
  (begin
    (define (position-after table serial)
      (let ((entries (table-entries table)))
        (do ((position (table-start table) (next position)))
            ((or (%fx<= (table-end table) position) (%fx< serial (serial-at entries position)))
             position))))

    ;; Loops like `do` until `done?` holds, with `result` stepped by `step` at each entry. If that has the
    ;; table rebuilt, the walk finds its place again by a serial number. It visits no more entries than
    ;; the table had at first, so it ends even if `step` adds some.
    (define-syntax walk
      (syntax-rules ()
        ((_ (key value) (table entries position) (result initial step) done?)
         (let loop ((position (table-start table)) (left (table-count table)) (result initial))
           (let ((entries (table-entries table)))
             (cond ((or (%fx<= left 0) (%fx<= (table-end table) position) done?) result)
                   ((hole? entries position) (loop (next position) left result))
                   (else
                    (let* ((serial (serial-at entries position))
                           (result (with-entry (key value) (table entries position) step result)))
                      (loop (if (%eq? entries (table-entries table))
                                (next position)
                                (%cold (position-after table serial)))
                            (%fx- left 1)
                            result)))))))))

    (define (table-fold table combine initial)
      (walk (key value) (table entries position) (result initial (combine key value result)) #f))

    ;; Gives the first true value of `test` on a key and its value, or #f.
    (define (table-any table test)
      (walk (key value) (table entries position) (result #f (test key value)) result))

    ;; Replaces each value by what `change` makes of its key and it.
    (define (table-map! table change)
      (check-mutable table)
      (walk (key value) (table entries position)
            (nothing (if #f #f)
                     (let ((value (change key value)))
                       (if (current? table entries position)
                           (replace-value! table entries position key value)
                           (%cold (table-set! table key value)))))
            #f))

    ;; The next two collect what `describe` makes of each key and value. It must not change the table.
    (define (table->list table describe)
      (let ((entries (table-entries table)) (start (table-start table)))
        (do ((position (%fx- (table-end table) entry-words) (%fx- position entry-words))
             (result '() (if (hole? entries position)
                             result
                             (with-entry (key value) (table entries position)
                                         (%cons (describe key value) result)
                                         result))))
            ((%fx< position start) result))))

    ;; A weak table may have fewer entries than it counts.
    (define (table->vector table describe)
      (let* ((result (%make-vector (table-count table) 0))
             (count (walk (key value) (table entries position)
                          (index 0 (begin (%vector-set! result index (describe key value)) (%fx+ index 1)))
                          #f)))
        (if (and (table-weaken table) (%fx< count (%vector-length result)))
            (%subvector result 0 count (%some-element result))
            result)))))
