;;; Inlining, and copies of higher-order procedures.

(import (scheme base) (test check) (test opaque))

(define (second items) (car (cdr items)))
(define (sum-seconds lists)
  (if (null? lists)
      0
      (+ (second (car lists)) ;= call inlined
         (sum-seconds (cdr lists))))) ;= call direct
(check (sum-seconds (opaque '((1 2) (3 4)))) => 6)
(check (second (opaque '(1 2))) => 2)

(define (fold-tree combine seed tree)
  (if (pair? tree)
      (fold-tree combine (fold-tree combine seed (car tree)) (cdr tree))
      (combine seed tree))) ;= call inlined
(define tree (opaque '((1 . 2) . 3)))
(check (fold-tree (lambda (sum leaf) (+ sum leaf)) 0 tree) => 6)
(check (fold-tree (lambda (leaves leaf) (cons leaf leaves)) '() tree) => '(3 2 1))

(define (spell n)
  (list (car n) (cadr n) (cddr n) (caar n) (cdar n) (+ (caar n) (cadr n)) (* (caar n) (cadr n))
        (- (caar n) (cadr n)) (max (caar n) (cadr n)) (min (caar n) (cadr n)) (abs (cadr n))))
(check (length (spell (opaque '((1) 2)))) => 11) ;= call direct
(check (length (spell (opaque '((3) 4)))) => 11)

(checks-passed) ;> ok
