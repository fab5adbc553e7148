;;; Mappings with hashed keys. The updating variant of each procedure is the pure one.

(define-library (srfi 146 hash)
  (export hashmap? hashmap hashmap-adjoin hashmap-set hashmap-unfold alist->hashmap! alist->hashmap
          hashmap-copy hashmap-contains? hashmap-ref hashmap-ref/default hashmap-update
          hashmap-update/default hashmap-replace hashmap-intern hashmap-delete-all hashmap-delete
          hashmap-pop hashmap-search hashmap-key-comparator hashmap-size hashmap-empty? hashmap-fold
          hashmap-find hashmap-any? hashmap-every? hashmap-count hashmap-for-each hashmap-map->list
          hashmap-keys hashmap-values hashmap->alist hashmap-entries hashmap-map hashmap-filter
          hashmap-remove hashmap-partition hashmap-disjoint? hashmap=? hashmap<=? hashmap>=?
          hashmap<? hashmap>? hashmap-union hashmap-intersection hashmap-difference hashmap-xor
          make-hashmap-comparator hashmap-comparator comparator?
          (rename hashmap-adjoin hashmap-adjoin!) (rename hashmap-set hashmap-set!)
          (rename hashmap-replace hashmap-replace!) (rename hashmap-delete hashmap-delete!)
          (rename hashmap-delete-all hashmap-delete-all!) (rename hashmap-intern hashmap-intern!)
          (rename hashmap-update hashmap-update!) (rename hashmap-pop hashmap-pop!)
          (rename hashmap-search hashmap-search!) (rename hashmap-filter hashmap-filter!)
          (rename hashmap-remove hashmap-remove!) (rename hashmap-partition hashmap-partition!)
          (rename hashmap-union hashmap-union!) (rename hashmap-intersection hashmap-intersection!)
          (rename hashmap-difference hashmap-difference!) (rename hashmap-xor hashmap-xor!)
          (rename hashmap-update/default hashmap-update!/default))
  (import (only (schemec comparators core) comparator?) (schemec mappings kinds)
          (schemec mappings operations)))
