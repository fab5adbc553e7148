;;; An in-place fast Fourier transform of 1,024 points: floats in vectors.
;;; The size is the number of runs.
;; args: 1

(import (scheme base) (scheme inexact) (scheme process-context) (scheme read) (scheme write))
(include "../common.scm")

(define pi 3.141592653589793)

(define (swap! items i j)
  (let ((item (vector-ref items i)))
    (vector-set! items i (vector-ref items j))
    (vector-set! items j item)))

;; Moves each point to the index that has its own index's bits in reverse.
(define (reorder! re im n)
  (let next ((i 0) (j 0))
    (when (< i (- n 1))
      (when (< i j)
        (swap! re i j)
        (swap! im i j))
      (let carry ((j j) (bit (quotient n 2)))
        (if (<= bit j)
            (carry (- j bit) (quotient bit 2))
            (next (+ i 1) (+ j bit)))))))

(define (fft! re im)
  (let ((n (vector-length re)))
    (reorder! re im n)
    (do ((half 1 (* half 2)))
        ((>= half n))
      (let ((step-re (cos (/ pi half)))
            (step-im (- (sin (/ pi half)))))
        (do ((j 0 (+ j 1))
             (turn-re 1.0 (- (* turn-re step-re) (* turn-im step-im)))
             (turn-im 0.0 (+ (* turn-re step-im) (* turn-im step-re))))
            ((= j half))
          (do ((low j (+ low half half)))
              ((>= low n))
            (let* ((high (+ low half))
                   (x (- (* (vector-ref re high) turn-re) (* (vector-ref im high) turn-im)))
                   (y (+ (* (vector-ref re high) turn-im) (* (vector-ref im high) turn-re))))
              (vector-set! re high (- (vector-ref re low) x))
              (vector-set! im high (- (vector-ref im low) y))
              (vector-set! re low (+ (vector-ref re low) x))
              (vector-set! im low (+ (vector-ref im low) y)))))))))

;; 3 cos 5t + 2 sin 100t, over one period.
(define (make-signal n)
  (do ((signal (make-vector n 0.0))
       (i 0 (+ i 1)))
      ((= i n) signal)
    (let ((t (/ (* 2 pi i) n)))
      (vector-set! signal i (+ (* 3 (cos (* 5 t))) (* 2 (sin (* 100 t))))))))

;; The index and rounded parts of each point that is not zero.
(define (peaks re im)
  (do ((i (- (vector-length re) 1) (- i 1))
       (found '() (let ((x (vector-ref re i)) (y (vector-ref im i)))
                    (if (< (+ (abs x) (abs y)) 1e-6)
                        found
                        (cons (list i (exact (round x)) (exact (round y))) found)))))
      ((< i 0) found)))

(let* ((n (opaque 1024))
       (signal (make-signal n))
       (re (make-vector n 0.0))
       (im (make-vector n 0.0)))
  (repeat (benchmark-size 1200)
          (lambda ()
            (do ((i 0 (+ i 1)))
                ((= i n) (fft! re im))
              (vector-set! re i (vector-ref signal i))
              (vector-set! im i 0.0))))
  (check-answer (peaks re im) '((5 1536 0) (100 0 -1024) (924 0 1024) (1019 1536 0)))) ;> ok
