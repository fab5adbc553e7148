;;; The two kinds of mappings: ordered ones on trees, and hashmaps on tries.
;;;
;;; Each macro takes the `kind` of `define-twins`, and chooses between the two as it is expanded. An
;;; entry is a node or a leaf.

(define-library (schemec mappings kinds)
  (export mapping? hashmap? mapping-tree with-tree
          checked empty key-comparator size entry-of entry-key entry-value put delete
          fold search filter contained? same?
          make-mapping-comparator make-hashmap-comparator mapping-comparator hashmap-comparator)
  (import (schemec syntax) (schemec twins) (schemec mappings trees) (schemec mappings tries)
          (schemec comparators core) (schemec comparators default)
          (only (schemec comparators hashes) combine-hashes)
          (only (schemec tables comparators) stable-code-for))
  (begin
    (define-record-type mapping
      (make-mapping comparator tree)
      mapping?
      (comparator mapping-order)
      (tree mapping-tree))

    (define-record-type hashmap
      (make-hashmap comparator code-of trie size)
      hashmap?
      (comparator hashmap-equality)
      (code-of hashmap-code-of)
      (trie hashmap-trie)
      (size hashmap-size))

    (define-syntax define-by-kind
      (syntax-rules ()
        ((_ (name argument ...) ordered hashed)
         (define-syntax name (syntax-rules () ((_ kind argument ...) (kind ordered hashed)))))))

    (define-by-kind (checked m) (a-mapping m) (a-hashmap m))
    (define-by-kind (empty comparator) (empty-mapping comparator) (empty-hashmap comparator))
    (define-by-kind (key-comparator m) (mapping-order m) (hashmap-equality m))
    (define-by-kind (size m) (tree-size (mapping-tree m)) (hashmap-size m))
    (define-by-kind (entry-of m key) (mapping-entry m key) (hashmap-entry m key))
    (define-by-kind (entry-key entry) (node-key entry) (leaf-key entry))
    (define-by-kind (entry-value entry) (node-value entry) (leaf-value entry))
    (define-by-kind (put m key value) (mapping-put m key value) (hashmap-put m key value))
    (define-by-kind (delete m key) (mapping-without m key) (hashmap-without m key))
    (define-by-kind (filter keep? m) (mapping-keep keep? m) (hashmap-keep keep? m))

    (define-by-kind (fold f initial m)
      (tree-fold f initial (mapping-tree m)) (trie-fold f initial (hashmap-trie m)))

    (define-by-kind (search wanted? m)
      (tree-search wanted? (mapping-tree m)) (trie-search wanted? (hashmap-trie m)))

    (define-by-kind (contained? comparator a b)
      (submapping? comparator a b) (subhashmap? comparator a b))

    (define-by-kind (same? comparator a b)
      (same-mappings? comparator a b) (same-hashmaps? comparator a b))

    (define (a-mapping x) (if (mapping? x) x (%fail "a record of type mapping" x)))
    (define (a-hashmap x) (if (hashmap? x) x (%fail "a record of type hashmap" x)))

    ;;; Ordered mappings

    (define (empty-mapping comparator)
      (unless (comparator-ordered? comparator) (%fail "a comparator with an ordering" comparator))
      (register-unless-claimed! mapping-comparator (make-mapping comparator #f)))

    (define (with-tree m tree) (make-mapping (mapping-order m) tree))
    (define (ordering m) (comparator-ordering-predicate (mapping-order m)))
    (define (mapping-entry m key) (tree-find (mapping-tree m) key (ordering m)))
    (define (mapping-without m key) (with-tree m (tree-delete (mapping-tree m) key (ordering m))))
    (define (mapping-keep keep? m) (with-tree m (tree-filter keep? (mapping-tree m))))

    (define (mapping-put m key value)
      (comparator-check-type (mapping-order m) key)
      (with-tree m (tree-put (mapping-tree m) key value (ordering m))))

    ;;; Hashmaps

    (define (empty-hashmap comparator)
      (register-unless-claimed! hashmap-comparator
                                (make-hashmap comparator (stable-code-for comparator) #f 0)))

    (define (with-trie m trie growth)
      (make-hashmap (hashmap-equality m) (hashmap-code-of m) trie (%fx+ (hashmap-size m) growth)))

    (define (code-in m key) (%fx-and ((hashmap-code-of m) key) #xFFFFFFFF))

    (define (find-leaf m code key)
      (trie-find (hashmap-trie m) code key (comparator-equality-predicate (hashmap-equality m))))

    (define (hashmap-entry m key) (find-leaf m (code-in m key) key))

    (define (hashmap-put m key value)
      (comparator-check-type (hashmap-equality m) key)
      (let* ((code (code-in m key)) (old (find-leaf m code key)))
        (with-trie m (trie-put (hashmap-trie m) code key value old) (if old 0 1))))

    (define (hashmap-without m key)
      (let ((old (hashmap-entry m key)))
        (if old (with-trie m (trie-delete (hashmap-trie m) old) -1) m)))

    (define (hashmap-keep keep? m)
      (trie-fold (lambda (key value result) (if (keep? key value) result (hashmap-without result key)))
                 m
                 (hashmap-trie m)))

    ;;; Comparing mappings. Each `comparator` is that of their values.

    (define-twins (submapping? subhashmap?) (kind comparator a b)
      (and (%fx<= (size kind a) (size kind b))
           (%not (search kind
                         (lambda (key value)
                           (let ((entry (entry-of kind b key)))
                             (%not (and entry (=? comparator value (entry-value kind entry))))))
                         a))))

    (define-twins (same-mappings? same-hashmaps?) (kind comparator a b)
      (and (%eq? (key-comparator kind a) (key-comparator kind b))
           (%eq? (size kind a) (size kind b))
           (contained? kind comparator a b)))

    (define (lesser-mapping? comparator a b)
      (define (associations m)
        (tree-fold-backwards (lambda (key value rest) (%cons (%cons key value) rest)) '()
                             (mapping-tree m)))
      (let ((keys (mapping-order a)))
        (let loop ((a (associations a)) (b (associations b)))
          (if (or (%null? a) (%null? b))
              (%pair? b)
              (let ((x (%car a)) (y (%car b)))
                (cond ((%not (=? keys (%car x) (%car y))) (<? keys (%car x) (%car y)))
                      ((%not (=? comparator (%cdr x) (%cdr y))) (<? comparator (%cdr x) (%cdr y)))
                      (else (loop (%cdr a) (%cdr b)))))))))

    ;; A sum does not depend on the order of the associations. It covers whatever can be hashed.
    (define-twins (mapping-hash hashmap-hash) (kind comparator m)
      (define (add hash comparator x)
        (if (comparator-hashable? comparator) (combine-hashes hash (comparator-hash comparator x)) hash))
      (fold kind
            (lambda (key value sum)
              (%fx-and (%fx+ sum (add (add 1 (key-comparator kind m) key) comparator value)) #xFFFFFFFF))
            0
            m))

    (define-twins (make-mapping-comparator make-hashmap-comparator) (kind comparator)
      (unless (comparator? comparator) (%fail "a comparator" comparator))
      (make-comparator (kind mapping? hashmap?)
                       (lambda (a b) (same? kind comparator a b))
                       (kind (lambda (a b) (lesser-mapping? comparator a b)) #f)
                       (lambda (m) ((kind mapping-hash hashmap-hash) comparator m))))

    (define default-values (make-comparator #t default=? default<? default-hash))
    (define mapping-comparator (make-mapping-comparator default-values))
    (define hashmap-comparator (make-hashmap-comparator default-values))))
