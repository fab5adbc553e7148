;;; The analysis sees through R6RS records: their protocols, subtypes and fields.
;> ok
(import (except (scheme base) define-record-type) (rnrs records syntactic) (test check)
        (rename (test opaque) (opaque unknown)))

(define-record-type shape
  (fields corners)
  (protocol (lambda (new) (lambda (n) (new (list n))))))
(define-record-type ring
  (parent shape)
  (fields radius)
  (protocol (lambda (n) (lambda (radius) ((n 0) (cons radius radius)))))) ;= free-of closures, free-of calls
(define-record-type disc (parent ring) (protocol (lambda (n) (lambda () ((n 1))))))
(define-record-type block (parent shape) (protocol (lambda (n) (lambda () ((n 4))))))
(define-record-type wedge (parent shape) (protocol (lambda (n) (lambda () ((n 3))))))
(define-record-type other)

(define (any-shape n)
  (case n ((0) (make-shape 9)) ((1) (make-ring n)) ((2) (make-disc)) ((3) (make-block)) (else (make-wedge))))
(define shapes (map any-shape (map (lambda (n) (unknown n)) '(0 1 2 3 4))))

;; Five types reach this accessor, and all are shapes. Each protocol put a pair in the field.
(define (corners-of shape)
  (car (shape-corners shape))) ;= removed type
(check (map corners-of shapes) => '(9 0 0 4 3))

(define (radius-or-corners x)
  (cond ((ring? x) (car (ring-radius x))) ;= removed type
        ((shape? x) (corners-of x))
        (else #f)))
(check (map radius-or-corners (cons (make-other) (cons (unknown 1) shapes))) => '(#f #f 9 1 1 4 3))

;; A check for a type covers its ancestors, and not its subtypes.
(define (upward x)
  (list (ring-radius x) ;= kept type
        (shape-corners x))) ;= removed type
(define (downward x)
  (list (shape-corners x) ;= kept type
        (ring-radius x))) ;= kept type
(define (any-record n)
  (if (< n 0) (make-other) (any-shape n)))
(check (upward (any-record (unknown 2))) => '((1 . 1) (0)))
(check-error (upward (any-record (unknown 3))) "expected a record of type ring")
(check-error (downward (any-record (unknown 3))) "expected a record of type ring")
(check-error (downward (any-record (unknown -1))) "expected a record of type shape")

;; A record that goes nowhere is never made, whatever protocols it passes through.
(define (passing n)
  (shape-corners (make-ring n))) ;= removed type, free-of calls
(check (passing (unknown 5)) => '(0))

(checks-passed)
