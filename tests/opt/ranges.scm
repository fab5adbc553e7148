;;; Bounds and overflow checks.

(import (scheme base) (test check) (test opaque))

(define (clear-upward! v)
  (do ((i 0 (+ i 1))) ;= removed overflow
      ((= i (vector-length v)) v)
    (vector-set! v i 0))) ;= removed bounds
(check (clear-upward! (opaque #(1 2 3))) => #(0 0 0))

(define (clear-downward! v)
  (do ((i (- (vector-length v) 1) (- i 1))) ;= removed overflow
      ((< i 0) v)
    (vector-set! v i 0))) ;= removed bounds
(check (clear-downward! (opaque #(1 2 3))) => #(0 0 0))

(define (one-too-far! v)
  (do ((i 0 (+ i 1)))
      ((> i (vector-length v)) v)
    (vector-set! v i 0))) ;= kept bounds
(check-error (one-too-far! (opaque #(1 2 3))) "an index below 3")

(define (one-too-low! v)
  (do ((i (- (vector-length v) 1) (- i 1)))
      ((< i -1) v)
    (vector-set! v i 0))) ;= kept bounds
(check-error (one-too-low! (opaque #(1 2 3))) "found -1")

(define (stepping-over! v)
  (do ((i 0 (+ i 2)))
      ((= i (vector-length v)) v)
    (vector-set! v i 0))) ;= kept bounds
(check-error (stepping-over! (opaque #(1 2 3))) "found 4")

(define (by-other-length! v w)
  (do ((i 0 (+ i 1)))
      ((= i (vector-length w)) v)
    (vector-set! v i 0))) ;= kept bounds
(check-error (by-other-length! (opaque #(1)) (opaque #(1 2))) "an index below 1")

(define board (make-vector 8 0))
(define (mark! n) (vector-set! board (modulo n 8) 1)) ;= removed bounds
(mark! (char->integer (opaque #\a)))
(check board => #(0 1 0 0 0 0 0 0))

(define growing (make-vector 8 0))
(define (peek n) (vector-ref growing (modulo n 8))) ;= kept bounds
(check (peek (char->integer (opaque #\a))) => 0)
(set! growing (make-vector 1 0))
(check-error (peek (char->integer (opaque #\a))) "an index below 1")

(define (successor n) (+ n 1)) ;= kept overflow
(check (successor (opaque 1152921504606846975)) => 1152921504606846976)

(define (triangle-cells)
  (do ((row 0 (+ row 1))
       (cells '() (do ((column 0 (+ column 1))
                       (cells cells (cons (+ (* row row) column) cells))) ;= removed overflow
                      ((> column row) cells))))
      ((= row 3) cells)))
(check (triangle-cells) => '(6 5 4 2 1 0))

(checks-passed) ;> ok
