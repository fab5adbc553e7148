;;; Random-access lists, under the names that R7RS-large gives to SRFI 101.
;;;
;;; A list is a chain of complete binary trees, which grow in size except that the first two may be
;;; equal. These are the skew binary lists of Okasaki's Purely Functional Data Structures.

(define-library (scheme rlist)
  (export rquote rpair? rcons rcar rcdr (rename null? rnull?) rlist? rlist make-rlist rlength
          rlength<=? rappend rreverse rlist-tail rlist-ref rlist-set rlist-ref/update rmap rfor-each
          rlist->list list->rlist
          rcaar rcadr rcdar rcddr rcaaar rcaadr rcadar rcaddr rcdaar rcdadr rcddar rcdddr rcaaaar
          rcaaadr rcaadar rcaaddr rcadaar rcadadr rcaddar rcadddr rcdaaar rcdaadr rcdadar rcdaddr
          rcddaar rcddadr rcdddar rcddddr)
  (import (schemec syntax) (schemec arguments) (schemec lists) (schemec mapping) (schemec chains))
  (begin
    ;; A tree of one element is that element, and any other is a node.
    ;; The compiler knows these two types by name, and has `equal?` go into them.
    (define-record-type rpair
      (make-rpair size tree rest)
      rpair?
      (size first-size)
      (tree first-tree)
      (rest other-trees))

    (define-record-type rlist-node
      (make-node element left right)
      node?
      (element node-element)
      (left node-left)
      (right node-right))

    (define-syntax half (syntax-rules () ((_ size) (%fx-shift-right size 1))))

    (define (rcons x rest)
      (let ((second (and (rpair? rest) (other-trees rest))))
        (if (and (rpair? second) (%eq? (first-size rest) (first-size second)))
            (make-rpair (%fx+ (%fx* (first-size rest) 2) 1)
                        (make-node x (first-tree rest) (first-tree second))
                        (other-trees second))
            (make-rpair 1 x rest))))

    (define (rcar pair)
      (if (%eq? (first-size pair) 1) (first-tree pair) (node-element (first-tree pair))))

    (define (rcdr pair)
      (if (%eq? (first-size pair) 1)
          (other-trees pair)
          (let ((size (half (first-size pair))) (tree (first-tree pair)))
            (make-rpair size (node-left tree) (make-rpair size (node-right tree) (other-trees pair))))))

    (define-compositions
      (rcaar rcar rcar) (rcadr rcar rcdr) (rcdar rcdr rcar) (rcddr rcdr rcdr) (rcaaar rcar rcaar)
      (rcaadr rcar rcadr) (rcadar rcar rcdar) (rcaddr rcar rcddr) (rcdaar rcdr rcaar)
      (rcdadr rcdr rcadr) (rcddar rcdr rcdar) (rcdddr rcdr rcddr) (rcaaaar rcar rcaaar)
      (rcaaadr rcar rcaadr) (rcaadar rcar rcadar) (rcaaddr rcar rcaddr) (rcadaar rcar rcdaar)
      (rcadadr rcar rcdadr) (rcaddar rcar rcddar) (rcadddr rcar rcdddr) (rcdaaar rcdr rcaaar)
      (rcdaadr rcdr rcaadr) (rcdadar rcdr rcadar) (rcdaddr rcdr rcaddr) (rcddaar rcdr rcdaar)
      (rcddadr rcdr rcdadr) (rcdddar rcdr rcddar) (rcddddr rcdr rcdddr))

    (define (rlist? x)
      (if (rpair? x) (rlist? (other-trees x)) (null? x)))

    (define (check-rlist x)
      (unless (rlist? x) (%fail "a proper random-access list" x)))

    (define (prepend-reversed backwards tail)
      (walk-list (pair backwards) ((result tail (rcons (car pair) result))) result))

    (define (list->rlist list) (prepend-reversed (reverse list) '()))
    (define (rlist . elements) (list->rlist elements))

    (define (datum->rlist datum)
      (if (pair? datum)
          (walk-pairs (pair datum) ((backwards '() (cons (datum->rlist (car pair)) backwards))) (#f #f)
                      (prepend-reversed backwards pair)
                      (%fail "a list that is not circular" datum))
          datum))

    (define (quoted-rlist cell) (converted-literal cell datum->rlist))

    (define-syntax rquote
      (syntax-rules ()
        ((_ (first . rest)) (quoted-rlist '(#f first . rest)))
        ((_ datum) 'datum)))

    ;; The trees share their equal halves. Each is the largest that the elements left can fill.
    (define make-rlist
      (case-lambda
        ((count) (make-rlist count 0))
        ((count fill)
         (check-length count)
         (let grow ((size 1) (tree fill))
           (if (%fx<= size (half (%fx- count 1)))
               (grow (%fx+ (%fx* size 2) 1) (make-node fill tree tree))
               (let shrink ((size size) (tree tree) (left count) (result '()))
                 (cond ((%eq? left 0) result)
                       ((%fx< left size) (shrink (half size) (node-left tree) left result))
                       (else (shrink size tree (%fx- left size) (make-rpair size tree result))))))))))

    (define (rlength list)
      (check-rlist list)
      (do ((rest list (other-trees rest))
           (count 0 (%+ count (first-size rest))))
          ((null? rest) count)))

    (define (rlength<=? x count)
      (check-count count)
      (let loop ((rest x) (left count))
        (or (%fx<= left 0)
            (and (rpair? rest) (loop (other-trees rest) (%fx- left (first-size rest)))))))

    (define (fold-tree f result size tree)
      (if (%eq? size 1)
          (f tree result)
          (let ((result (fold-tree f (f (node-element tree) result) (half size) (node-left tree))))
            (fold-tree f result (half size) (node-right tree)))))

    (define (fold-rlist f initial list)
      (check-rlist list)
      (do ((rest list (other-trees rest))
           (result initial (fold-tree f result (first-size rest) (first-tree rest))))
          ((null? rest) result)))

    (define (rlist->list list) (reverse (fold-rlist cons '() list)))
    (define (rreverse list) (fold-rlist rcons '() list))

    (define rappend
      (case-lambda
        (() '())
        ((last) last)
        ((front back) (prepend-reversed (fold-rlist cons '() front) back))
        ((front . more) (rappend front (%apply rappend more)))))

    (define (rlist-tail list count)
      (check-count count)
      (let loop ((rest list) (left count))
        (cond ((%eq? left 0) rest)
              ((%not (rpair? rest)) (%fail "a random-access list of at least ~a elements" list count))
              ((%fx< left (first-size rest)) (loop (rcdr rest) (%fx- left 1)))
              (else (loop (other-trees rest) (%fx- left (first-size rest)))))))

    (define (fail-index list index)
      (%fail "a random-access list of more than ~a elements" list index))

    (define (tree-ref size tree index)
      (cond ((%eq? size 1) tree)
            ((%eq? index 0) (node-element tree))
            ((%fx<= index (half size)) (tree-ref (half size) (node-left tree) (%fx- index 1)))
            (else (tree-ref (half size) (node-right tree) (%fx- (%fx- index 1) (half size))))))

    (define (rlist-ref list index)
      (check-count index)
      (let loop ((rest list) (left index))
        (cond ((%not (rpair? rest)) (fail-index list index))
              ((%fx< left (first-size rest)) (tree-ref (first-size rest) (first-tree rest) left))
              (else (loop (other-trees rest) (%fx- left (first-size rest)))))))

    (define (tree-set size tree index x)
      (if (%eq? size 1)
          x
          (let ((element (node-element tree)) (left (node-left tree)) (right (node-right tree))
                (size (half size)) (below (%fx- index 1)))
            (cond ((%eq? index 0) (make-node x left right))
                  ((%fx< below size) (make-node element (tree-set size left below x) right))
                  (else (make-node element left (tree-set size right (%fx- below size) x)))))))

    (define (rlist-set list index x)
      (check-count index)
      (let recur ((rest list) (left index))
        (unless (rpair? rest) (fail-index list index))
        (let ((size (first-size rest)) (tree (first-tree rest)))
          (if (%fx< left size)
              (make-rpair size (tree-set size tree left x) (other-trees rest))
              (make-rpair size tree (recur (other-trees rest) (%fx- left size)))))))

    (define (rlist-ref/update list index f)
      (let ((x (rlist-ref list index)))
        (%values x (rlist-set list index (f x)))))

    (define (map-tree f size tree)
      (if (%eq? size 1)
          (f tree)
          (let* ((element (f (node-element tree)))
                 (left (map-tree f (half size) (node-left tree))))
            (make-node element left (map-tree f (half size) (node-right tree))))))

    (define (as-equal-lists first more)
      (let ((count (rlength first)))
        (map (lambda (list)
               (unless (%eqv? (rlength list) count)
                 (%fail "a random-access list of ~a elements" list count))
               (rlist->list list))
             (cons first more))))

    (define rmap
      (case-lambda
        ((f list)
         (check-rlist list)
         (let recur ((rest list))
           (if (null? rest)
               '()
               (let ((tree (map-tree f (first-size rest) (first-tree rest))))
                 (make-rpair (first-size rest) tree (recur (other-trees rest)))))))
        ((f list . more) (list->rlist (%apply map f (as-equal-lists list more))))))

    (define rfor-each
      (case-lambda
        ((f list) (fold-rlist (lambda (x nothing) (f x) nothing) (%unspecified) list))
        ((f list . more) (%apply for-each f (as-equal-lists list more)))))))
