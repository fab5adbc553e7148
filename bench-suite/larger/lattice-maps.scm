;;; Monotone maps between finite lattices, which form a lattice in turn: closures that call
;;; closures, and short lists. The size is the number of runs.
;; args: 1

(import (scheme base) (scheme process-context) (scheme read) (scheme write))
(include "../common.scm")

;; `compare` gives less, equal, greater or apart.
(define-record-type lattice
  (make-lattice elements compare)
  lattice?
  (elements lattice-elements)
  (compare lattice-compare))

(define (lattice-size lattice) (length (lattice-elements lattice)))

(define (keep wanted? items)
  (cond ((null? items) '())
        ((wanted? (car items)) (cons (car items) (keep wanted? (cdr items))))
        (else (keep wanted? (cdr items)))))

(define (every? holds? items)
  (or (null? items) (and (holds? (car items)) (every? holds? (cdr items)))))

(define (fold combine result items)
  (if (null? items) result (fold combine (combine (car items) result) (cdr items))))

(define (append-map expand items)
  (if (null? items) '() (append (expand (car items)) (append-map expand (cdr items)))))

;;; Orders

;; The order of two tuples, given the orders of two parts of them.
(define (join-orders a b)
  (cond ((eq? a 'equal) b)
        ((or (eq? b 'equal) (eq? a b)) a)
        (else 'apart)))

(define (pointwise compare)
  (lambda (as bs)
    (let next ((as as) (bs bs) (order 'equal))
      (if (or (null? as) (eq? order 'apart))
          order
          (next (cdr as) (cdr bs) (join-orders order (compare (car as) (car bs))))))))

(define (at-most? lattice a b)
  (case ((lattice-compare lattice) a b)
    ((less equal) #t)
    (else #f)))

;;; Lattices

(define (chain size)
  (make-lattice (do ((i (- size 1) (- i 1)) (elements '() (cons i elements))) ((< i 0) elements))
                (lambda (a b) (cond ((< a b) 'less) ((= a b) 'equal) (else 'greater)))))

(define (product left right)
  (make-lattice (append-map (lambda (a) (map (lambda (b) (cons a b)) (lattice-elements right)))
                            (lattice-elements left))
                (lambda (a b)
                  (join-orders ((lattice-compare left) (car a) (car b))
                               ((lattice-compare right) (cdr a) (cdr b))))))

(define (divisors n)
  (make-lattice (keep (lambda (d) (and (positive? d) (zero? (remainder n d))))
                      (lattice-elements (chain (+ n 1))))
                (lambda (a b)
                  (cond ((= a b) 'equal)
                        ((zero? (remainder b a)) 'less)
                        ((zero? (remainder a b)) 'greater)
                        (else 'apart)))))

;;; Maps

;; Where `element` may go, given the pairs of an element and its image chosen so far.
(define (possible-images source target element chosen)
  (let* ((related (lambda (order)
                    (map cdr (keep (lambda (choice)
                                     (eq? ((lattice-compare source) (car choice) element) order))
                                   chosen))))
         (lower (related 'less))
         (upper (related 'greater)))
    (keep (lambda (image)
            (and (every? (lambda (bound) (at-most? target bound image)) lower)
                 (every? (lambda (bound) (at-most? target image bound)) upper)))
          (lattice-elements target))))

(define (fold-maps combine initial source target)
  (let extend ((elements (lattice-elements source)) (chosen '()) (result initial))
    (if (null? elements)
        (combine chosen result)
        (fold (lambda (image result)
                (extend (cdr elements) (cons (cons (car elements) image) chosen) result))
              result
              (possible-images source target (car elements) chosen)))))

(define (maps source target)
  (make-lattice (fold-maps (lambda (chosen found) (cons (map cdr chosen) found)) '() source target)
                (pointwise (lattice-compare target))))

(define (count-maps source target)
  (fold-maps (lambda (chosen count) (+ count 1)) 0 source target))

;; The monotone functions of `count` booleans.
(define (boolean-functions count)
  (if (zero? count) (chain 2) (maps (chain 2) (boolean-functions (- count 1)))))

(define (run variables side)
  (list (lattice-size (boolean-functions variables))
        (count-maps (divisors 30) (boolean-functions (- variables 3)))
        (count-maps (product (chain side) (chain side)) (chain (+ side 1)))
        (count-maps (chain side) (maps (chain side) (chain (+ side 1))))))

;; The fifth Dedekind number in two ways, then the plane partitions in a cube of side 3 in two ways.
(let ((variables (opaque 5)) (side (opaque 3)))
  (check-answer (repeat (benchmark-size 35) (lambda () (run variables side)))
                '(7581 7581 980 980))) ;> ok
