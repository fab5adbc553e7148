;;; Counts graphs up to isomorphism by orderly generation, and sorts them into kinds: backtracking
;;; over vectors, with nested procedures. The size is the number of runs.
;; args: 1

(import (scheme base) (scheme process-context) (scheme read) (scheme write))
(include "../common.scm")

;;; A graph is a symmetric matrix of booleans.

(define (tabulate count element)
  (let ((items (make-vector count #f)))
    (do ((i 0 (+ i 1))) ((= i count) items)
      (vector-set! items i (element i)))))

(define (empty-graph order) (tabulate order (lambda (row) (make-vector order #f))))
(define (graph-order graph) (vector-length graph))
(define (edge? graph a b) (vector-ref (vector-ref graph a) b))

(define (set-edge! graph a b present?)
  (vector-set! (vector-ref graph a) b present?)
  (vector-set! (vector-ref graph b) a present?))

(define (exists-below? limit holds?)
  (let next ((i 0))
    (and (< i limit) (or (holds? i) (next (+ i 1))))))

(define (all-below? limit holds?)
  (not (exists-below? limit (lambda (i) (not (holds? i))))))

(define (count-below limit holds?)
  (do ((i 0 (+ i 1)) (count 0 (if (holds? i) (+ count 1) count))) ((= i limit) count)))

;;; Generation

;; A graph's code is its upper triangle, column by column. It is canonical if no renaming of its
;; vertices gives a greater code.
(define (canonical? graph)
  (let* ((order (graph-order graph))
         (renaming (make-vector order 0))
         (used (make-vector order #f)))
    (define (compare-column column vertex)
      (let next ((row 0))
        (if (= row column)
            'same
            (let ((renamed (edge? graph (vector-ref renaming row) vertex)))
              (cond ((eq? renamed (edge? graph row column)) (next (+ row 1)))
                    (renamed 'greater)
                    (else 'less))))))
    (define (beaten-with? column vertex)
      (vector-set! renaming column vertex)
      (vector-set! used vertex #t)
      (let ((beaten? (beaten-from? (+ column 1))))
        (vector-set! used vertex #f)
        beaten?))
    (define (beaten-from? column)
      (exists-below? order
                     (lambda (vertex)
                       (and (not (vector-ref used vertex))
                            (case (compare-column column vertex)
                              ((greater) #t)
                              ((less) #f)
                              (else (beaten-with? column vertex)))))))
    (not (beaten-from? 0))))

(define (possible-edges order)
  (let next ((row 0) (column 1))
    (cond ((= column order) '())
          ((= row column) (next 0 (+ column 1)))
          (else (cons (cons row column) (next (+ row 1) column))))))

;; A canonical graph without its last edge is canonical, so each is reached exactly once.
(define (for-each-graph visit order)
  (let ((graph (empty-graph order)))
    (let grow ((later-edges (possible-edges order)))
      (visit graph)
      (do ((edges later-edges (cdr edges))) ((null? edges))
        (set-edge! graph (caar edges) (cdar edges) #t)
        (when (canonical? graph) (grow (cdr edges)))
        (set-edge! graph (caar edges) (cdar edges) #f)))))

;;; Kinds of graph

(define (degree graph vertex)
  (count-below (graph-order graph) (lambda (other) (edge? graph vertex other))))

;; The side of each vertex in a spanning forest, and the number of its trees.
(define (spanning-forest graph)
  (let* ((order (graph-order graph))
         (sides (make-vector order #f)))
    (define (reach! vertex side)
      (and (not (vector-ref sides vertex))
           (begin (vector-set! sides vertex side)
                  (do ((other 0 (+ other 1))) ((= other order) #t)
                    (when (edge? graph vertex other) (reach! other (- side)))))))
    (let ((trees (count-below order (lambda (root) (reach! root 1)))))
      (values sides trees))))

(define (connected? graph)
  (let-values (((sides trees) (spanning-forest graph))) (= trees 1)))

(define (every-edge? graph holds?)
  (all-below? (graph-order graph)
              (lambda (a) (all-below? a (lambda (b) (or (not (edge? graph a b)) (holds? a b)))))))

(define (bipartite? graph)
  (let-values (((sides trees) (spanning-forest graph)))
    (every-edge? graph (lambda (a b) (not (= (vector-ref sides a) (vector-ref sides b)))))))

(define (triangle-free? graph)
  (every-edge? graph
               (lambda (a b)
                 (not (exists-below? b (lambda (c) (and (edge? graph a c) (edge? graph b c))))))))

(define (tree? graph)
  (let ((order (graph-order graph)))
    (and (connected? graph)
         (= (apply + (vector->list (tabulate order (lambda (vertex) (degree graph vertex)))))
            (* 2 (- order 1))))))

(define (eulerian? graph)
  (and (all-below? (graph-order graph) (lambda (vertex) (even? (degree graph vertex))))
       (connected? graph)))

(define kinds (list (lambda (graph) #t) connected? bipartite? triangle-free? tree? eulerian?))

(define (census order)
  (let ((counts (map (lambda (kind?) 0) kinds)))
    (for-each-graph
     (lambda (graph)
       (set! counts (map (lambda (kind? count) (if (kind? graph) (+ count 1) count)) kinds counts)))
     order)
    counts))

(let ((order (opaque 7)))
  (check-answer (repeat (benchmark-size 30) (lambda () (census order)))
                '(1044 853 88 107 11 37))) ;> ok
