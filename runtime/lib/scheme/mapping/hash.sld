;;; The name that R7RS-large gives to the hashmaps of SRFI 146.

(define-library (scheme mapping hash)
  (export hashmap? hashmap hashmap-adjoin hashmap-set hashmap-unfold alist->hashmap! alist->hashmap
          hashmap-copy hashmap-contains? hashmap-ref hashmap-ref/default hashmap-update
          hashmap-update/default hashmap-replace hashmap-intern hashmap-delete-all hashmap-delete
          hashmap-pop hashmap-search hashmap-key-comparator hashmap-size hashmap-empty? hashmap-fold
          hashmap-find hashmap-any? hashmap-every? hashmap-count hashmap-for-each hashmap-map->list
          hashmap-keys hashmap-values hashmap->alist hashmap-entries hashmap-map hashmap-filter
          hashmap-remove hashmap-partition hashmap-disjoint? hashmap=? hashmap<=? hashmap>=?
          hashmap<? hashmap>? hashmap-union hashmap-intersection hashmap-difference hashmap-xor
          make-hashmap-comparator hashmap-comparator comparator? hashmap-adjoin! hashmap-set!
          hashmap-replace! hashmap-delete! hashmap-delete-all! hashmap-intern! hashmap-update!
          hashmap-pop! hashmap-search! hashmap-filter! hashmap-remove! hashmap-partition!
          hashmap-union! hashmap-intersection! hashmap-difference! hashmap-xor!
          hashmap-update!/default)
  (import (srfi 146 hash)))
