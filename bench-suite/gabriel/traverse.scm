;;; Builds a random graph of 100 nodes, then walks it many times, flipping fields of each node.
;;; The size is the number of runs.
;; args: 1

(import (scheme base) (scheme process-context) (scheme read) (scheme write))
(include "../common.scm")

;; A node is a vector of its parents, its children, its mark and six flags.
(define (make-node) (vector '() '() #f #f #f #f #f #f #f))
(define (parents node) (vector-ref node 0))
(define (children node) (vector-ref node 1))
(define (mark node) (vector-ref node 2))
(define (flip! node field) (vector-set! node field (not (vector-ref node field))))

(define (link! parent child)
  (vector-set! child 0 (cons parent (parents child)))
  (vector-set! parent 1 (cons child (children parent))))

(define seed 0)

(define (random-below n)
  (set! seed (remainder (* seed 17) 251))
  (remainder seed n))

(define (random-node nodes count)
  (list-ref nodes (random-below count)))

;; Each new node gets one parent among the older ones, so all can be reached from the first. The
;; other edges join any two nodes.
(define (make-graph count)
  (let ((root (make-node)))
    (let grow ((nodes (list root)) (made 1))
      (if (< made count)
          (let ((node (make-node)))
            (link! (random-node nodes made) node)
            (grow (cons node nodes) (+ made 1)))
          (do ((edges 0 (+ edges 1)))
              ((= edges (* 5 count)) root)
            (let ((parent (random-node nodes count)))
              (link! parent (random-node nodes count))))))))

(define visited 0)

(define (visit! node new-mark)
  (unless (eq? (mark node) new-mark)
    (vector-set! node 2 new-mark)
    (set! visited (+ visited 1))
    (flip! node 3)
    (flip! node 4)
    (flip! node 5)
    (flip! node 6)
    (flip! node 7)
    (flip! node 8)
    (do ((rest (children node) (cdr rest)))
        ((null? rest))
      (visit! (car rest) new-mark))))

(define (traverse count walks)
  (set! seed 21)
  (set! visited 0)
  (do ((root (make-graph count))
       (walk 0 (+ walk 1)))
      ((= walk walks) visited)
    (visit! root (not (mark root)))))

(let ((count (opaque 100)) (walks (opaque 250)))
  (check-answer (repeat (benchmark-size 600) (lambda () (traverse count walks)))
                (* count walks))) ;> ok
