;;; Mappings with ordered keys. The updating variant of each procedure is the pure one.

(define-library (srfi 146)
  (export mapping? mapping mapping-adjoin mapping-set mapping-unfold alist->mapping! alist->mapping
          mapping-copy mapping-contains? mapping-ref mapping-ref/default mapping-update
          mapping-update/default mapping-replace mapping-intern mapping-delete-all mapping-delete
          mapping-pop mapping-search mapping-key-comparator mapping-size mapping-empty? mapping-fold
          mapping-find mapping-any? mapping-every? mapping-count mapping-for-each mapping-map->list
          mapping-keys mapping-values mapping->alist mapping-entries mapping-map mapping-filter
          mapping-remove mapping-partition mapping-disjoint? mapping=? mapping<=? mapping>=?
          mapping<? mapping>? mapping-union mapping-intersection mapping-difference mapping-xor
          make-mapping-comparator mapping-comparator comparator? mapping-min-key mapping-max-key
          mapping-min-value mapping-max-value mapping-min-entry mapping-max-entry
          mapping-key-predecessor mapping-key-successor mapping-range= mapping-range< mapping-range>
          mapping-range<= mapping-range>= mapping-split mapping-catenate mapping-catenate!
          mapping-fold/reverse (rename mapping-adjoin mapping-adjoin!)
          (rename mapping-set mapping-set!) (rename mapping-replace mapping-replace!)
          (rename mapping-delete mapping-delete!) (rename mapping-delete-all mapping-delete-all!)
          (rename mapping-intern mapping-intern!) (rename mapping-update mapping-update!)
          (rename mapping-pop mapping-pop!) (rename mapping-search mapping-search!)
          (rename mapping-filter mapping-filter!) (rename mapping-remove mapping-remove!)
          (rename mapping-partition mapping-partition!) (rename mapping-union mapping-union!)
          (rename mapping-intersection mapping-intersection!)
          (rename mapping-difference mapping-difference!) (rename mapping-xor mapping-xor!)
          (rename mapping-update/default mapping-update!/default)
          (rename mapping-range= mapping-range=!) (rename mapping-range< mapping-range<!)
          (rename mapping-range> mapping-range>!) (rename mapping-range<= mapping-range<=!)
          (rename mapping-range>= mapping-range>=!) (rename mapping-split mapping-split!)
          (rename mapping mapping/ordered) (rename mapping-unfold mapping-unfold/ordered)
          (rename alist->mapping alist->mapping/ordered)
          (rename alist->mapping! alist->mapping/ordered!) (rename mapping-map mapping-map/monotone)
          (rename mapping-map mapping-map/monotone!))
  (import (only (schemec comparators core) comparator?) (schemec mappings kinds)
          (schemec mappings operations) (schemec mappings ordered)))
