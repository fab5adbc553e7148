;;; Persistent hash tries. A trie is #f, a chain of leaves whose keys have one code, or a vector of
;;; 16 tries, among which the next four bits of a code choose, from the lowest up.

(define-library (schemec mappings tries)
  (export leaf-key leaf-value trie-find trie-put trie-delete trie-fold trie-search)
  (import (schemec syntax))
  (begin
    (define-record-type leaf
      (make-leaf code key value next)
      leaf?
      (code leaf-code)
      (key leaf-key)
      (value leaf-value)
      (next leaf-next))

    (define branch-of (%open-coded (lambda (bits) (%fx-and bits 15))))
    (define deeper (%open-coded (lambda (bits) (%fx-shift-right bits 4))))

    ;; Gives the leaf of `key`, or #f.
    (define (trie-find trie code key same?)
      (let descend ((trie trie) (bits code))
        (if (%vector? trie)
            (descend (%vector-ref trie (branch-of bits)) (deeper bits))
            (and trie
                 (%eq? (leaf-code trie) code)
                 (let loop ((leaf trie))
                   (and leaf (if (same? key (leaf-key leaf)) leaf (loop (leaf-next leaf)))))))))

    (define (with-branch branches index trie)
      (let ((copy (%subvector branches 0 16 (%some-element branches))))
        (%vector-set! copy index trie)
        copy))

    (define (chain-without chain unwanted)
      (if (%eq? chain unwanted)
          (leaf-next chain)
          (make-leaf (leaf-code chain) (leaf-key chain) (leaf-value chain)
                     (chain-without (leaf-next chain) unwanted))))

    ;; `old` is the leaf of `key`, or #f if it has none.
    (define (trie-put trie code key value old)
      (let recur ((trie trie) (bits code) (shift 0))
        (cond ((%not trie) (make-leaf code key value #f))
              ((%vector? trie)
               (with-branch trie (branch-of bits)
                            (recur (%vector-ref trie (branch-of bits)) (deeper bits) (%fx+ shift 4))))
              ((%eq? (leaf-code trie) code)
               (make-leaf code key value (if old (chain-without trie old) trie)))
              (else (let* ((branches (%make-vector 16 #f)) (index (branch-of bits)))
                      (%vector-set! branches (branch-of (%fx-shift-right (leaf-code trie) shift)) trie)
                      (%vector-set! branches index
                                    (recur (%vector-ref branches index) (deeper bits) (%fx+ shift 4)))
                      branches)))))

    ;; A vector that is left with one chain gives way to it.
    (define (collapsed branches)
      (let loop ((index 0) (only #f))
        (if (%eq? index 16)
            only
            (let ((trie (%vector-ref branches index)))
              (cond ((%not trie) (loop (%fx+ index 1) only))
                    ((or only (%vector? trie)) branches)
                    (else (loop (%fx+ index 1) trie)))))))

    ;; `old` is a leaf of the trie.
    (define (trie-delete trie old)
      (let recur ((trie trie) (bits (leaf-code old)))
        (if (%vector? trie)
            (let ((index (branch-of bits)))
              (collapsed (with-branch trie index (recur (%vector-ref trie index) (deeper bits)))))
            (chain-without trie old))))

    (define (trie-fold f initial trie)
      (let recur ((trie trie) (result initial))
        (cond ((%not trie) result)
              ((%vector? trie)
               (do ((index 0 (%fx+ index 1))
                    (result result (recur (%vector-ref trie index) result)))
                   ((%eq? index 16) result)))
              (else (recur (leaf-next trie) (f (leaf-key trie) (leaf-value trie) result))))))

    ;; Gives the first leaf whose key and value are `wanted?`, or #f.
    (define (trie-search wanted? trie)
      (cond ((%not trie) #f)
            ((%vector? trie)
             (let loop ((index 0))
               (and (%fx< index 16)
                    (or (trie-search wanted? (%vector-ref trie index)) (loop (%fx+ index 1))))))
            ((wanted? (leaf-key trie) (leaf-value trie)) trie)
            (else (trie-search wanted? (leaf-next trie)))))))
