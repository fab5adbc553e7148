;;; Type checks that the flow of values, or the path taken, makes needless.

(import (scheme base) (test check) (test opaque))

(define (count-down n)
  (if (= n 0) '() (cons 'x (count-down (- n 1)))))

(define (last-of items)
  (cond ((null? items) #f)
        ((null? (cdr items)) (car items)) ;= removed type
        (else (last-of (cdr items))))) ;= removed type
(check (last-of (count-down (opaque 3))) => 'x)

(define (first-or-self x)
  (if (pair? x) (car x) x)) ;= removed type
(check (first-or-self (opaque '(1))) => 1)

(define (both x)
  (cons (cdr x) ;= kept type
        (car x))) ;= removed type
(check (both (opaque '(1 . 2))) => '(2 . 1))
(check-error (both (opaque 5)) "expected a pair")

(define (after-store cell)
  (and (pair? (car cell))
       (begin (set-car! cell (opaque 5))
              (car (car cell))))) ;= kept type
(check-error (after-store (list (list 1))) "expected a pair")

(define (unused x)
  (car x) ;= kept type
  'done)
(check-error (unused (opaque 5)) "expected a pair")

(define-record-type point (make-point x) point? (x point-x))
(define-record-type size (make-size width) size? (width size-width))
(define points (vector (make-point (opaque 1)) (make-point (opaque 2))))
(define shapes (vector (make-point (opaque 1)) (make-size (opaque 2))))
(define (x-of point) (point-x point)) ;= removed type
(define (x-of-shape shape) (point-x shape)) ;= kept type
(check (x-of (vector-ref points (opaque 1))) => 2)
(check (x-of-shape (vector-ref shapes (opaque 0))) => 1)
(check-error (x-of-shape (vector-ref shapes (opaque 1))) "point")

(define (measure shape)
  (if (point? shape) 0 (size-width shape))) ;= removed type
(check (measure (vector-ref shapes (opaque 1))) => 2)

(define-record-type blank (make-blank) blank?)
(define (measure-any shape)
  (if (point? shape) 0 (size-width shape))) ;= kept type
(check-error (measure-any (vector-ref (vector (make-point 1) (make-size 1) (make-blank)) (opaque 2))) "size")

;; A store of another type cannot have changed what was loaded, but one of the same type may have.
(define (reload counts names other-counts)
  (let ((before (vector-ref counts 0)))
    (vector-set! names 0 'changed)
    (let ((between (vector-ref counts 0)))
      (vector-set! other-counts 0 9)
      (list before between (vector-ref counts 0)))))
(let ((counts (make-vector (opaque 1) 1)))
  (check (reload counts (vector 'a) (vector-ref (vector counts (vector 2)) (opaque 0))) => '(1 1 9)))

(checks-passed) ;> ok
