;;; Persistent search trees that are balanced by weight. The empty tree is #f.
;;;
;;; No subtree weighs more than three times its sibling, where the weight is the size and one. The
;;; ratios are those of Hirai and Yamamoto, Balancing Weight-Balanced Trees.

(define-library (schemec mappings trees)
  (export tree-size node-key node-value tree-find tree-put tree-delete tree-first tree-last
          tree-last-below tree-first-above tree-fold tree-fold-backwards tree-search tree-filter
          tree-join tree-prefix tree-suffix)
  (import (schemec syntax))
  (begin
    (define-record-type node
      (new-node left key value right size)
      node?
      (left node-left)
      (key node-key)
      (value node-value)
      (right node-right)
      (size node-size))

    (define tree-size (%open-coded (lambda (tree) (if tree (node-size tree) 0))))
    (define weight (%open-coded (lambda (tree) (%fx+ (tree-size tree) 1))))
    (define outweighs? (%open-coded (lambda (a b) (%fx< (%fx* (weight b) 3) (weight a)))))

    (define (make-node left key value right)
      (new-node left key value right (%fx+ (weight left) (tree-size right))))

    ;; Makes a node with the association of `entry`.
    (define (around left entry right) (make-node left (node-key entry) (node-value entry) right))

    (define (rotate-left left entry right)
      (let ((inner (node-left right)) (outer (node-right right)))
        (if (%fx< (weight inner) (%fx* (weight outer) 2))
            (around (around left entry inner) right outer)
            (around (around left entry (node-left inner)) inner
                    (around (node-right inner) right outer)))))

    (define (rotate-right left entry right)
      (let ((inner (node-right left)) (outer (node-left left)))
        (if (%fx< (weight inner) (%fx* (weight outer) 2))
            (around outer left (around inner entry right))
            (around (around outer left (node-left inner)) inner
                    (around (node-right inner) entry right)))))

    ;; Works as `around` does, for subtrees that one rotation can balance.
    (define (balance left entry right)
      (cond ((outweighs? right left) (rotate-left left entry right))
            ((outweighs? left right) (rotate-right left entry right))
            (else (around left entry right))))

    ;; Works as `around` does, for subtrees of any sizes.
    (define (link left entry right)
      (cond ((outweighs? right left)
             (balance (link left entry (node-left right)) right (node-right right)))
            ((outweighs? left right) (balance (node-left left) left (link (node-right left) entry right)))
            (else (around left entry right))))

    (define (tree-join left key value right) (link left (make-node #f key value #f) right))

    (define (tree-first tree) (if (node-left tree) (tree-first (node-left tree)) tree))
    (define (tree-last tree) (if (node-right tree) (tree-last (node-right tree)) tree))

    (define (without-first tree)
      (if (node-left tree)
          (balance (without-first (node-left tree)) tree (node-right tree))
          (node-right tree)))

    (define (concatenate left right)
      (if (and left right) (link left (tree-first right) (without-first right)) (or left right)))

    ;; `below?` and `above?` test a key. The first holds up to some key, and the second from some on.
    (define (tree-last-below tree below?)
      (let loop ((tree tree) (found #f))
        (cond ((%not tree) found)
              ((below? (node-key tree)) (loop (node-right tree) tree))
              (else (loop (node-left tree) found)))))

    (define (tree-first-above tree above?)
      (let loop ((tree tree) (found #f))
        (cond ((%not tree) found)
              ((above? (node-key tree)) (loop (node-left tree) tree))
              (else (loop (node-right tree) found)))))

    (define (tree-prefix tree below?)
      (cond ((%not tree) #f)
            ((below? (node-key tree)) (link (node-left tree) tree (tree-prefix (node-right tree) below?)))
            (else (tree-prefix (node-left tree) below?))))

    (define (tree-suffix tree above?)
      (cond ((%not tree) #f)
            ((above? (node-key tree)) (link (tree-suffix (node-left tree) above?) tree (node-right tree)))
            (else (tree-suffix (node-right tree) above?))))

    ;; Gives the node of `key`, or #f. It takes one comparison at each level, and one more.
    (define (tree-find tree key less?)
      (let loop ((tree tree) (found #f))
        (cond ((%not tree) (and found (%not (less? (node-key found) key)) found))
              ((less? key (node-key tree)) (loop (node-left tree) found))
              (else (loop (node-right tree) tree)))))

    (define (tree-put tree key value less?)
      (let recur ((tree tree))
        (cond ((%not tree) (new-node #f key value #f 1))
              ((less? key (node-key tree)) (balance (recur (node-left tree)) tree (node-right tree)))
              ((less? (node-key tree) key) (balance (node-left tree) tree (recur (node-right tree))))
              (else (new-node (node-left tree) key value (node-right tree) (node-size tree))))))

    (define (tree-delete tree key less?)
      (let recur ((tree tree))
        (cond ((%not tree) #f)
              ((less? key (node-key tree)) (balance (recur (node-left tree)) tree (node-right tree)))
              ((less? (node-key tree) key) (balance (node-left tree) tree (recur (node-right tree))))
              (else (concatenate (node-left tree) (node-right tree))))))

    (define-syntax define-fold
      (syntax-rules ()
        ((_ name near far)
         (define (name f initial tree)
           (let recur ((tree tree) (result initial))
             (if tree
                 (recur (far tree) (f (node-key tree) (node-value tree) (recur (near tree) result)))
                 result))))))

    (define-fold tree-fold node-left node-right)
    (define-fold tree-fold-backwards node-right node-left)

    ;; Gives the first node whose key and value are `wanted?`, or #f.
    (define (tree-search wanted? tree)
      (and tree
           (or (tree-search wanted? (node-left tree))
               (and (wanted? (node-key tree) (node-value tree)) tree)
               (tree-search wanted? (node-right tree)))))

    (define (tree-filter keep? tree)
      (and tree
           (let* ((left (tree-filter keep? (node-left tree)))
                  (kept? (keep? (node-key tree) (node-value tree)))
                  (right (tree-filter keep? (node-right tree))))
             (cond ((%not kept?) (concatenate left right))
                   ((and (%eq? left (node-left tree)) (%eq? right (node-right tree))) tree)
                   (else (link left tree right))))))))
