;;; SRFI 146: the procedures that need the order of the keys.

(define-library (schemec mappings ordered)
  (export mapping-min-key mapping-max-key mapping-min-value mapping-max-value mapping-min-entry
          mapping-max-entry mapping-key-predecessor mapping-key-successor mapping-range=
          mapping-range< mapping-range> mapping-range<= mapping-range>= mapping-split
          mapping-catenate mapping-catenate! mapping-fold/reverse)
  (import (schemec syntax) (schemec comparators core) (schemec mappings trees)
          (only (schemec mappings kinds) mapping-tree with-tree)
          (only (schemec mappings operations) mapping mapping-key-comparator mapping-map))
  (begin
    (define (nonempty-tree m) (or (mapping-tree m) (%fail "a mapping that is not empty" m)))
    (define (association node) (%values (node-key node) (node-value node)))

    (define (mapping-min-key m) (node-key (tree-first (nonempty-tree m))))
    (define (mapping-max-key m) (node-key (tree-last (nonempty-tree m))))
    (define (mapping-min-value m) (node-value (tree-first (nonempty-tree m))))
    (define (mapping-max-value m) (node-value (tree-last (nonempty-tree m))))
    (define (mapping-min-entry m) (association (tree-first (nonempty-tree m))))
    (define (mapping-max-entry m) (association (tree-last (nonempty-tree m))))

    ;; Gives a test of whether a key of `m` stands in the `relation` to `bound`.
    (define (keys-that relation m bound)
      (let ((comparator (mapping-key-comparator m)))
        (lambda (key) (relation comparator key bound))))

    (define (mapping-key-predecessor m bound failure)
      (let ((node (tree-last-below (mapping-tree m) (keys-that <? m bound))))
        (if node (node-key node) (failure))))

    (define (mapping-key-successor m bound failure)
      (let ((node (tree-first-above (mapping-tree m) (keys-that >? m bound))))
        (if node (node-key node) (failure))))

    (define (mapping-range< m bound) (with-tree m (tree-prefix (mapping-tree m) (keys-that <? m bound))))
    (define (mapping-range<= m bound)
      (with-tree m (tree-prefix (mapping-tree m) (keys-that <=? m bound))))
    (define (mapping-range> m bound) (with-tree m (tree-suffix (mapping-tree m) (keys-that >? m bound))))
    (define (mapping-range>= m bound)
      (with-tree m (tree-suffix (mapping-tree m) (keys-that >=? m bound))))
    (define (mapping-range= m bound) (mapping-range<= (mapping-range>= m bound) bound))

    (define (mapping-split m bound)
      (%values (mapping-range< m bound) (mapping-range<= m bound) (mapping-range= m bound)
               (mapping-range>= m bound) (mapping-range> m bound)))

    ;; The keys of a mapping with another comparator may not be in the order of this one.
    (define (tree-in-order comparator m)
      (mapping-tree (if (%eq? (mapping-key-comparator m) comparator)
                        m
                        (mapping-map (lambda (key value) (%values key value)) comparator m))))

    (define (mapping-catenate comparator low key value high)
      (let* ((result (mapping comparator))
             (left (tree-in-order comparator low))
             (right (tree-in-order comparator high)))
        (comparator-check-type comparator key)
        (unless (and (or (%not left) (<? comparator (node-key (tree-last left)) key))
                     (or (%not right) (<? comparator key (node-key (tree-first right)))))
          (%fail "a key between those of the two mappings" key))
        (with-tree result (tree-join left key value right))))

    ;; The SRFI leaves the comparator out of this one's template, but not out of its description.
    (define mapping-catenate!
      (case-lambda
        ((low key value high) (mapping-catenate (mapping-key-comparator low) low key value high))
        ((comparator low key value high) (mapping-catenate comparator low key value high))))

    (define (mapping-fold/reverse f initial m) (tree-fold-backwards f initial (mapping-tree m)))))
