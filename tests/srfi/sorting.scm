;; SRFI 132.
;> ok
(import (scheme base) (only (srfi 1) append-map circular-list drop filter iota take) (srfi 132) (test check))

(define (key<? a b) (< (car a) (car b)))

;; Pairs of a key below 7 and the position, and their one stable order.
(define (jumbled count) (map (lambda (i) (cons (modulo (* i i 31) 7) i)) (iota count)))

(define (ordered pairs)
  (append-map (lambda (key) (filter (lambda (pair) (= (car pair) key)) pairs)) (iota 7)))

(define (by-vector sort) (lambda (less? list) (vector->list (sort less? (list->vector list)))))
(define (in-place sort!) (by-vector (lambda (less? v) (sort! less? v) v)))

(for-each (lambda (sort)
            (do ((count 0 (+ count 1))) ((= count 40))
              (check (sort key<? (jumbled count)) => (ordered (jumbled count)))))
          (list list-sort list-stable-sort list-sort! list-stable-sort!
                (by-vector vector-sort) (by-vector vector-stable-sort)
                (in-place vector-sort!) (in-place vector-stable-sort!)))

(check (vector-sort < '#(9 3 1 2 0) 1 4) => '#(1 2 3))
(check (let ((v (vector 9 3 1 2 0))) (vector-sort! < v 1 4) v) => '#(9 1 2 3 0))
(check-error (list-sort < '(1 . 2)) "list-sort: expected a proper list")
(check-error (vector-sort < '#(1) 2) "vector-sort: expected a start from 0 to 1")

(check (map (lambda (list) (list-sorted? < list)) '(() (1) (1 1 2) (1 3 2))) => '(#t #t #t #f))
(check (list (vector-sorted? < '#()) (vector-sorted? < '#(3 1 2)) (vector-sorted? < '#(3 1 2) 1)) => '(#t #f #t))

(check (list-merge key<? '((1 a) (3 a)) '((1 b) (2 b) (4 b))) => '((1 a) (1 b) (2 b) (3 a) (4 b)))
(check (list-merge! < (list 2) '()) => '(2))
(check (vector-merge key<? '#((1 a) (3 a)) '#((1 b))) => '#((1 a) (1 b) (3 a)))
(check (vector-merge < '#(9 1 4 9) '#(9 2 3) 1 3 1) => '#(1 2 3 4))
(check (let ((to (make-vector 4 '-))) (vector-merge! < to '#(2) '#(1 3)) to) => '#(1 2 3 -))
(check (let ((to (make-vector 4 '-))) (vector-merge! < to '#(9 2) '#(1 3 9) 1 1 2 0 2) to) => '#(- 1 2 3))
(check-error (vector-merge! < (vector 0) '#(1) '#(2)) "room for 2 elements")

(check (list-delete-neighbor-dups = '(1 1. 2 1 1)) => '(1 2 1))
(check (list-delete-neighbor-dups! = '()) => '())
;; These two relink the pairs that they are given, and each pair keeps its element.
(define (pairs-of list) (if (pair? list) (cons list (pairs-of (cdr list))) '()))
(define (positions result pairs)
  (map (lambda (pair) (- (length pairs) (length (memq pair pairs)))) (pairs-of result)))
(define (merged-positions a b)
  (let ((pairs (append (pairs-of a) (pairs-of b))))
    (positions (list-merge! < a b) pairs)))
(define (kept-positions list)
  (let ((pairs (pairs-of list)))
    (positions (list-delete-neighbor-dups! = list) pairs)))

(check (merged-positions (list 1 3 3 7) (list 1 2 3 8 9)) => '(0 4 5 1 2 6 3 7 8))
(check (merged-positions (list 5 6) (list 1 2)) => '(2 3 0 1))
(check (list (merged-positions '() (list 1)) (merged-positions (list 1) '()) (merged-positions '() '()))
       => '((0) (0) ()))
(check (kept-positions (list 1 1 2 3 3 3 1 1)) => '(0 2 3 6))
(check (list (kept-positions (list 1)) (kept-positions (list 1 1))) => '((0) (0)))
(check (list-delete-neighbor-dups! < (list 2 3 1 5 0)) => '(2 1 0))
(do ((count 0 (+ count 1))) ((= count 20))
  (let ((all (jumbled 20)))
    (check (list-merge! key<? (ordered (take all count)) (ordered (drop all count))) => (ordered all))))
(check-error (list-merge! < (cons 1 2) (list 3)) "list-merge!: expected a pair or the empty list, found 2")
(check-error (list-delete-neighbor-dups! = (cons 1 2)) "expected a proper list")
(check-error (list-delete-neighbor-dups! = (circular-list 1 1 2)) "expected a proper list")

(check (vector-delete-neighbor-dups = '#(0 1 1. 2 2) 1) => '#(1 2))
(check (let* ((v (vector 1 1 1 2 2 3)) (end (vector-delete-neighbor-dups! = v 1))) (vector-copy v 0 end))
       => '#(1 1 2 3))

(do ((rank 0 (+ rank 1))) ((= rank 30))
  (let ((keys (map car (jumbled 30))) (sorted (map car (ordered (jumbled 30)))))
    (check (vector-select! < (list->vector (cons -1 keys)) rank 1) => (list-ref sorted rank))
    (let ((v (list->vector keys)))
      (vector-separate! < v rank)
      (check (vector-sort < v 0 rank) => (vector-copy (list->vector sorted) 0 rank)))))
(check-error (vector-select! < (vector 1) 1) "vector-select!: expected a rank below 1, found 1")

(check (map (lambda (v) (vector-find-median < v 'none)) '(#() #(3 1 2) #(4 1 2 9))) => '(none 2 3))
(check (vector-find-median < '#(4 1 2 9) #f list) => '(2 4))
(check (let* ((v (vector 2 1)) (median (vector-find-median! < v #f))) (list median v)) => '(3/2 #(1 2)))

(checks-passed)
