;;; SRFI 146: the procedures that ordered mappings and hashmaps share. None changes its arguments.

(define-library (schemec mappings operations)
  (export mapping mapping-adjoin mapping-set mapping-unfold alist->mapping! alist->mapping
          mapping-copy mapping-contains? mapping-ref mapping-ref/default mapping-update
          mapping-update/default mapping-replace mapping-intern mapping-delete-all mapping-delete
          mapping-pop mapping-search mapping-key-comparator mapping-size mapping-empty? mapping-fold
          mapping-find mapping-any? mapping-every? mapping-count mapping-for-each mapping-map->list
          mapping-keys mapping-values mapping->alist mapping-entries mapping-map mapping-filter
          mapping-remove mapping-partition mapping-disjoint? mapping=? mapping<=? mapping>=?
          mapping<? mapping>? mapping-union mapping-intersection mapping-difference mapping-xor
          hashmap hashmap-adjoin hashmap-set hashmap-unfold alist->hashmap! alist->hashmap
          hashmap-copy hashmap-contains? hashmap-ref hashmap-ref/default hashmap-update
          hashmap-update/default hashmap-replace hashmap-intern hashmap-delete-all hashmap-delete
          hashmap-pop hashmap-search hashmap-key-comparator hashmap-size hashmap-empty? hashmap-fold
          hashmap-find hashmap-any? hashmap-every? hashmap-count hashmap-for-each hashmap-map->list
          hashmap-keys hashmap-values hashmap->alist hashmap-entries hashmap-map hashmap-filter
          hashmap-remove hashmap-partition hashmap-disjoint? hashmap=? hashmap<=? hashmap>=?
          hashmap<? hashmap>? hashmap-union hashmap-intersection hashmap-difference hashmap-xor)
  (import (schemec syntax) (schemec arguments) (schemec twins) (only (schemec lists) reverse)
          (schemec comparators core) (schemec mappings kinds))
  (begin
    ;;; Adding

    (define-twins (mapping-put-new hashmap-put-new) (kind m key value)
      (if (entry-of kind m key) m (put kind m key value)))

    (define-syntax put-new
      (syntax-rules () ((_ kind . arguments) ((kind mapping-put-new hashmap-put-new) . arguments))))

    ;; Uses the macro `add` on each key and value that alternate in `arguments`.
    (define-syntax add-alternating
      (syntax-rules ()
        ((_ kind add initial arguments)
         (let loop ((m initial) (rest arguments))
           (cond ((%null? rest) m)
                 ((%null? (%cdr rest)) (%fail "a value after the last key" (%car rest)))
                 (else (loop (add kind m (%car rest) (%car (%cdr rest))) (%cdr (%cdr rest)))))))))

    (define-twins (mapping hashmap) (kind comparator . arguments)
      (add-alternating kind put-new (empty kind comparator) arguments))

    (define-twins (mapping-adjoin hashmap-adjoin) (kind m . arguments)
      (add-alternating kind put-new (checked kind m) arguments))

    (define-twins (mapping-set hashmap-set) kind
      ((m key value) (put kind m key value))
      ((m . arguments) (add-alternating kind put (checked kind m) arguments)))

    (define-twins (mapping-unfold hashmap-unfold) (kind stop? association successor seed comparator)
      (let loop ((m (empty kind comparator)) (seed seed))
        (if (stop? seed)
            m
            (let-values (((key value) (association seed)))
              (let ((m (put-new kind m key value))) (loop m (successor seed)))))))

    (define-twins (alist->mapping! alist->hashmap!) (kind m alist)
      (walk-list (pair alist)
                 ((m (checked kind m) (put-new kind m (%car (%car pair)) (%cdr (%car pair)))))
                 m))

    (define-twins (alist->mapping alist->hashmap) (kind comparator alist)
      ((kind alist->mapping! alist->hashmap!) (empty kind comparator) alist))

    (define-twins (mapping-copy hashmap-copy) (kind m) (checked kind m))

    ;;; Single keys

    (define-twins (mapping-contains? hashmap-contains?) (kind m key) (and (entry-of kind m key) #t))

    (define-syntax look-up
      (syntax-rules ()
        ((_ kind m key missing (value found))
         (let ((entry (entry-of kind m key)))
           (if entry (let ((value (entry-value kind entry))) found) missing)))))

    (define (fail-missing key) (%fail "a key that is in the mapping" key))

    (define-twins (mapping-ref hashmap-ref) kind
      ((m key) (look-up kind m key (fail-missing key) (value value)))
      ((m key failure) (look-up kind m key (failure) (value value)))
      ((m key failure success) (look-up kind m key (failure) (value (success value)))))

    (define-twins (mapping-ref/default hashmap-ref/default) (kind m key default)
      (look-up kind m key default (value value)))

    (define-twins (mapping-update hashmap-update) kind
      ((m key change) (put kind m key (change (look-up kind m key (fail-missing key) (value value)))))
      ((m key change failure) (put kind m key (change (look-up kind m key (failure) (value value)))))
      ((m key change failure success)
       (put kind m key (change (look-up kind m key (failure) (value (success value)))))))

    (define-twins (mapping-update/default hashmap-update/default) (kind m key change default)
      (put kind m key (change (look-up kind m key default (value value)))))

    (define-twins (mapping-replace hashmap-replace) (kind m key value)
      (if (entry-of kind m key) (put kind m key value) m))

    (define-twins (mapping-intern hashmap-intern) (kind m key failure)
      (look-up kind m key
               (let ((value (failure))) (%values (put kind m key value) value))
               (value (%values m value))))

    (define-twins (mapping-delete-all hashmap-delete-all) (kind m keys)
      (walk-list (pair keys) ((m (checked kind m) (delete kind m (%car pair)))) m))

    (define-twins (mapping-delete hashmap-delete) kind
      ((m key) (delete kind m key))
      ((m . keys) ((kind mapping-delete-all hashmap-delete-all) m keys)))

    (define-twins (mapping-pop hashmap-pop) kind
      ((m) ((kind mapping-pop hashmap-pop) m (lambda () (%fail "a mapping that is not empty" m))))
      ((m failure)
       (let ((entry (search kind (lambda (key value) #t) m)))
         (if entry
             (let ((key (entry-key kind entry)))
               (%values (delete kind m key) key (entry-value kind entry)))
             (failure)))))

    (define-twins (mapping-search hashmap-search) (kind m key failure success)
      (let ((entry (entry-of kind m key)))
        (if entry
            (success (entry-key kind entry)
                     (entry-value kind entry)
                     (lambda (new-key value result)
                       (%values (put kind (if (%eq? new-key key) m (delete kind m key)) new-key value)
                                result))
                     (lambda (result) (%values (delete kind m key) result)))
            (failure (lambda (value result) (%values (put kind m key value) result))
                     (lambda (result) (%values m result))))))

    ;;; All associations

    (define-twins (mapping-key-comparator hashmap-key-comparator) (kind m) (key-comparator kind m))
    (define-twins (mapping-size hashmap-size) (kind m) (size kind m))
    (define-twins (mapping-empty? hashmap-empty?) (kind m) (%eq? (size kind m) 0))
    (define-twins (mapping-fold hashmap-fold) (kind f initial m) (fold kind f initial m))

    (define-twins (mapping-find hashmap-find) (kind wanted? m failure)
      (let ((entry (search kind wanted? m)))
        (if entry (%values (entry-key kind entry) (entry-value kind entry)) (failure))))

    (define-twins (mapping-any? hashmap-any?) (kind wanted? m) (and (search kind wanted? m) #t))

    (define-twins (mapping-every? hashmap-every?) (kind wanted? m)
      (%not (search kind (lambda (key value) (%not (wanted? key value))) m)))

    (define-twins (mapping-count hashmap-count) (kind wanted? m)
      (fold kind (lambda (key value total) (if (wanted? key value) (%fx+ total 1) total)) 0 m))

    (define-twins (mapping-for-each hashmap-for-each) (kind f m)
      (fold kind (lambda (key value nothing) (f key value) nothing) (%unspecified) m))

    (define-syntax collect
      (syntax-rules ()
        ((_ kind m (key value) item)
         (reverse (fold kind (lambda (key value items) (%cons item items)) '() m)))))

    (define-twins (mapping-map->list hashmap-map->list) (kind f m) (collect kind m (k v) (f k v)))
    (define-twins (mapping-keys hashmap-keys) (kind m) (collect kind m (k v) k))
    (define-twins (mapping-values hashmap-values) (kind m) (collect kind m (k v) v))
    (define-twins (mapping->alist hashmap->alist) (kind m) (collect kind m (k v) (%cons k v)))

    (define-twins (mapping-entries hashmap-entries) (kind m)
      (%values (collect kind m (k v) k) (collect kind m (k v) v)))

    (define-twins (mapping-map hashmap-map) (kind f comparator m)
      (fold kind
            (lambda (key value result)
              (let-values (((key value) (f key value))) (put-new kind result key value)))
            (empty kind comparator)
            m))

    (define-twins (mapping-filter hashmap-filter) (kind keep? m) (filter kind keep? m))

    (define-twins (mapping-remove hashmap-remove) (kind drop? m)
      (filter kind (lambda (key value) (%not (drop? key value))) m))

    (define-twins (mapping-partition hashmap-partition) (kind inside? m)
      (let ((inside (filter kind inside? m)))
        (%values inside ((kind mapping-difference hashmap-difference) m inside))))

    ;;; Several mappings

    (define-twins (mapping-disjoint? hashmap-disjoint?) (kind a b)
      (let ((a-smaller? (%fx< (size kind a) (size kind b))))
        (%not (search kind (lambda (key value) (entry-of kind (if a-smaller? b a) key))
                      (if a-smaller? a b)))))

    (define-syntax define-relation
      (syntax-rules ()
        ((_ names (kind comparator a b) test)
         (define-twins names (kind comparator first . more)
           (unless (comparator? comparator) (%fail "a comparator" comparator))
           (do ((a (checked kind first) (%car rest))
                (rest more (%cdr rest))
                (so-far #t (let ((b (checked kind (%car rest)))) (and so-far test))))
               ((%null? rest) so-far))))))

    (define-relation (mapping=? hashmap=?) (kind comparator a b) (same? kind comparator a b))
    (define-relation (mapping<=? hashmap<=?) (kind comparator a b) (contained? kind comparator a b))
    (define-relation (mapping>=? hashmap>=?) (kind comparator a b) (contained? kind comparator b a))

    (define-relation (mapping<? hashmap<?) (kind comparator a b)
      (and (%fx< (size kind a) (size kind b)) (contained? kind comparator a b)))

    (define-relation (mapping>? hashmap>?) (kind comparator a b)
      (and (%fx< (size kind b) (size kind a)) (contained? kind comparator b a)))

    ;; Defines twins that combine mappings from the left. They walk the smaller of `a` and `b`, if that
    ;; gives the same result.
    (define-syntax define-algebra
      (syntax-rules ()
        ((_ names (kind a b) if-a-is-smaller otherwise)
         (define-twins names (kind first . more)
           (do ((rest more (%cdr rest))
                (a (checked kind first)
                   (let ((b (%car rest)))
                     (if (and (%fx< (size kind a) (size kind b))
                              (%eq? (key-comparator kind a) (key-comparator kind b)))
                         if-a-is-smaller
                         otherwise))))
               ((%null? rest) a))))))

    (define-algebra (mapping-union hashmap-union) (kind a b)
      (fold kind (lambda (key value result) (put kind result key value)) b a)
      (fold kind (lambda (key value result) (put-new kind result key value)) a b))

    (define-algebra (mapping-intersection hashmap-intersection) (kind a b)
      (filter kind (lambda (key value) (entry-of kind b key)) a)
      (fold kind
            (lambda (key value result)
              (let ((entry (entry-of kind a key)))
                (if entry (put kind result (entry-key kind entry) (entry-value kind entry)) result)))
            (empty kind (key-comparator kind a))
            b))

    (define-algebra (mapping-difference hashmap-difference) (kind a b)
      (filter kind (lambda (key value) (%not (entry-of kind b key))) a)
      (fold kind (lambda (key value result) (delete kind result key)) a b))

    (define-twins (mapping-xor hashmap-xor) (kind a b)
      (fold kind
            (lambda (key value result)
              (if (entry-of kind a key) (delete kind result key) (put kind result key value)))
            (checked kind a)
            b))))
