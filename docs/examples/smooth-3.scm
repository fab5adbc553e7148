;;; Smooths a signal many times over, and prints its energy.

(import (scheme base) (scheme inexact) (scheme write))

(define size 1000)
(define signal (make-vector size 0.0))

(do ((i 0 (+ i 1))) ((= i size))
  (vector-set! signal i (sin (* 0.1 i))))

(define (energy)
  (let ((sum 0.0))
    (vector-for-each (lambda (x) (set! sum (+ sum (* x x)))) signal)
    sum))

(define (smooth!)
  (do ((i 1 (+ i 1))) ((= i (- size 1)))
    (let ((at (lambda (offset) (vector-ref signal (+ i offset)))))
      (vector-set! signal i (/ (+ (at -1) (at 0) (at 1)) 3)))))

(do ((round 0 (+ round 1))) ((= round 2000))
  (smooth!))
(write (energy))
(newline)
