;;; The name that R7RS-large gives to SRFI 146.

(define-library (scheme mapping)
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
          mapping-fold/reverse mapping-adjoin! mapping-set! mapping-replace! mapping-delete!
          mapping-delete-all! mapping-intern! mapping-update! mapping-pop! mapping-search!
          mapping-filter! mapping-remove! mapping-partition! mapping-union! mapping-intersection!
          mapping-difference! mapping-xor! mapping-update!/default mapping-range=! mapping-range<!
          mapping-range>! mapping-range<=! mapping-range>=! mapping-split! mapping/ordered
          mapping-unfold/ordered alist->mapping/ordered alist->mapping/ordered! mapping-map/monotone
          mapping-map/monotone!)
  (import (srfi 146)))
