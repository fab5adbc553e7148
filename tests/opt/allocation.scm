;;; Boxes, pairs and multiple values that stay out of the heap.

(import (scheme base) (test check) (test opaque))

(define (total items)
  (let ((sum 0)) ;= free-of allocations
    (for-each (lambda (item) (set! sum (+ sum item))) items)
    sum))
(check (total (opaque '(1 2 3))) => 6)

(define (swapped-sum a b)
  (let ((pair (cons a b))) ;= free-of allocations
    (when (< a b) (set-car! pair 0))
    (+ (car pair) (cdr pair))))
(check (swapped-sum (opaque 1) (opaque 2)) => 2)

(define (split items)
  (if (null? items)
      (values '() '()) ;= free-of allocations
      (let-values (((odds evens) (split (cdr items))))
        (values (cons (car items) evens) odds))))
(check (call-with-values (lambda () (split (opaque '(1 2 3)))) (lambda (a b) (list a b)))
       => '((1 3) (2)))

(define (one-or-two two?)
  (if two? (values 1 2) 1)) ;= pays allocations
(check (call-with-values (lambda () (one-or-two (opaque #t))) list) => '(1 2))
(check-error (let-values (((a b) (one-or-two (opaque #f)))) a) "2 values")

;; Entering a continuation again must not take an assignment back.
(define again #f)
(define (count-entries)
  (let ((count 0)) ;= pays allocations
    (call/cc (lambda (k) (set! again k)))
    (set! count (+ count 1))
    (if (< count (opaque 3)) (again #f) count)))
(check (count-entries) => 3)

(checks-passed) ;> ok
