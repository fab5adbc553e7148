;;; Intermediate hash tables.

(define-library (srfi 125)
  (export make-hash-table hash-table hash-table-unfold alist->hash-table
          hash-table? hash-table-contains? hash-table-exists? hash-table-empty? hash-table=?
          hash-table-mutable? hash-table-ref hash-table-ref/default
          hash-table-set! hash-table-delete! hash-table-intern! hash-table-update!
          hash-table-update!/default hash-table-pop! hash-table-clear!
          hash-table-size hash-table-keys hash-table-values hash-table-entries hash-table-find
          hash-table-count hash-table-map hash-table-for-each hash-table-walk hash-table-map!
          hash-table-map->list hash-table-fold hash-table-prune!
          hash-table-copy hash-table-empty-copy hash-table->alist
          hash-table-union! hash-table-merge! hash-table-intersection! hash-table-difference!
          hash-table-xor!
          hash string-hash string-ci-hash hash-by-identity
          hash-table-equivalence-function hash-table-hash-function)
  (import (schemec syntax) (schemec equivalence) (only (schemec lists) car cdr reverse)
          (only (schemec mapping) map) (only (schemec strings) char=?) (only (schemec numbers) =)
          (only (schemec comparators hashes) number-hash)
          (schemec tables core) (schemec tables hashes) (schemec tables common)
          (schemec tables comparators) (schemec comparators core))
  (begin
    (define (strong-table kind options)
      (cond ((comparator? kind) (table-for-comparator kind))
            ((%not (%procedure? kind)) (%fail "a comparator or a procedure" kind))
            ((and (%pair? options) (%procedure? (%car options)))
             (table-for-hash-function kind (%car options)))
            ((or (eq? kind symbol=?) (eq? kind char=?)) (make-table kind hash identity-code))
            ((eq? kind =) (table-for-hash-function kind number-hash))
            (else (or (table-for-equivalence kind)
                      (%fail "a hash function after an unknown equivalence" kind)))))

    (define (asks? options weak ephemeral)
      (and (%pair? options)
           (or (eq? (%car options) weak) (eq? (%car options) ephemeral) (asks? (%cdr options) weak ephemeral))))

    (define (make-hash-table kind . options)
      (let ((table (strong-table kind options))
            (keys? (asks? options 'weak-keys 'ephemeral-keys))
            (values? (asks? options 'weak-values 'ephemeral-values)))
        (define (weaken key value)
          (let* ((pair (%cons key value)) (cell (if values? (%make-ephemeron value pair) pair)))
            (if keys? (%make-ephemeron key cell) cell)))
        (if (or keys? values?) (table-empty-copy table weaken) table)))

    (define (hash-table comparator . arguments)
      (define (add! table key value)
        (if (table-contains? table key) (%fail "each key only once" key) (table-set! table key value)))
      (let ((table (make-hash-table comparator)))
        (fill-from-arguments! add! table arguments)
        (table-copy table #f)))

    (define (hash-table-unfold stop? entry-of successor seed kind . options)
      (do ((table (%apply make-hash-table kind options))
           (seed seed (successor seed)))
          ((stop? seed) table)
        (let-values (((key value) (entry-of seed))) (table-set! table key value))))

    (define (alist->hash-table alist kind . options)
      (fill-from-alist! (%apply make-hash-table kind options) alist))

    (define (hash-table-contains? table key) (table-contains? table key))
    (define (hash-table-empty? table) (not (table-any table (lambda (key value) #t))))
    (define (hash-table-mutable? table) (table-mutable? table))

    (define (hash-table=? comparator table other)
      (define (differs? key value)
        (table-search other key (lambda () #t) (lambda (rival) (not (=? comparator value rival)))))
      (and (%eq? (table-size table) (table-size other)) (not (table-any table differs?))))

    (define hash-table-delete!
      (case-lambda
        ((table key) (if (table-delete! table key) 1 0))
        ((table . keys)
         (check-table table)
         (do ((rest keys (%cdr rest))
              (count 0 (%fx+ count (hash-table-delete! table (%car rest)))))
             ((%null? rest) count)))))

    (define (hash-table-intern! table key make-value)
      (hash-table-ref table key (lambda () (let ((value (make-value))) (table-set! table key value) value))))

    (define (hash-table-pop! table) (table-pop! table))
    (define (hash-table-clear! table) (table-clear! table))

    ;; One walk gives both lists, since a weak table may lose entries between two.
    (define (hash-table-entries table)
      (let ((alist (hash-table->alist table))) (%values (map car alist) (map cdr alist))))

    (define (hash-table-find wanted? table fail) (or (table-any table wanted?) (fail)))

    ;; The next three take the table either first or last.
    (define (hash-table-for-each a b) (if (hash-table? a) (table-walk a b) (table-walk b a)))
    (define (hash-table-walk a b) (hash-table-for-each a b))

    (define (hash-table-fold a b c)
      (if (hash-table? a) (table-fold a b c) (table-fold c a b)))

    (define (hash-table-count wanted? table)
      (table-fold table (lambda (key value count) (if (wanted? key value) (%fx+ count 1) count)) 0))

    ;; An erratum added the comparator, so programs are written both with and without it.
    (define hash-table-map
      (case-lambda
        ((change table)
         (let ((copy (table-copy table #t)))
           (table-map! copy (lambda (key value) (change value)))
           copy))
        ((change comparator table)
         (let ((result (make-hash-table comparator)))
           (table-walk table (lambda (key value) (table-set! result key (change value))))
           result))))

    (define (hash-table-map! change table) (table-map! table change) (if #f #f))

    (define (hash-table-map->list describe table)
      (reverse (table-fold table (lambda (key value rest) (%cons (describe key value) rest)) '())))

    (define (hash-table-prune! drop? table)
      (table-walk table (lambda (key value) (when (drop? key value) (table-delete! table key)))))

    (define hash-table-copy
      (case-lambda
        ((table) (table-copy table #f))
        ((table mutable?) (table-copy table (and mutable? #t)))))

    (define (hash-table-empty-copy table) (table-empty-copy table))

    ;; Defines a procedure that changes `table` for each entry of `walked`, and gives `table`.
    (define-syntax define-set-operation
      (syntax-rules ()
        ((_ (name table other) (key value walked) form)
         (define (name table other)
           (check-table table)
           (check-table other)
           (table-walk walked (lambda (key value) form))
           table))))

    (define-set-operation (hash-table-union! table other) (key value other)
      (table-add! table key value))

    (define-set-operation (hash-table-intersection! table other) (key value table)
      (unless (table-contains? other key) (table-delete! table key)))

    (define-set-operation (hash-table-difference! table other) (key value other)
      (table-delete! table key))

    (define-set-operation (hash-table-xor! table other) (key value other)
      (unless (table-delete! table key) (table-set! table key value)))

    (define (hash-table-merge! table other) (hash-table-union! table other))))
