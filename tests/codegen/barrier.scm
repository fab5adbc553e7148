;; Young values stored in old objects, literals and globals are found by the next collection.
;; stress: 200
(import (scheme base) (test check))
(include "lib/opaque.scm")

(define-record-type cell (make-cell value) cell? (value cell-value set-cell-value!))

(define global #f)
(define pair (opaque (cons 0 0)))
(define cell (opaque (make-cell 0)))
(define literal (opaque '(0 #(0))))
(define table (make-vector 10000 0))
(define swap! (let ((held #f)) (lambda (new) (let ((old held)) (set! held new) old))))

(define (store! make)
  (set! global (make 1))
  (set-car! pair (make 2))
  (set-cdr! pair (list (make 3)))
  (set-cell-value! cell (make 4))
  (set-car! literal (make 5))
  (vector-set! (cadr literal) 0 (make 6))
  (swap! (make 7)))

(define (stored)
  (list global (car pair) (cadr pair) (cell-value cell) (car literal) (vector-ref (cadr literal) 0)
        (swap! #f)))

(for-each (lambda (make)
            (churn)
            (store! make)
            (churn)
            (check (stored) => (map make '(1 2 3 4 5 6 7))))
          (list list number->string (lambda (n) (* n 1e100)) (lambda (n) (* n (expt 10 30))) -))

;; More stores than the barrier's buffer holds.
(do ((i 0 (+ i 1))) ((= i 10000)) (vector-set! table i (list i)))
(churn)
(check (apply + (map car (vector->list table))) => 49995000)

;; An object is fresh only until something may have collected.
(define (late)
  (let ((pair (cons 1 2)))
    (churn)
    (churn)
    (set-car! pair (list 3))
    (churn)
    pair))
(check (late) => '((3) . 2))

(checks-passed)
;> ok
