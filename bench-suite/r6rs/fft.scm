;;; gabriel/fft.scm, with R6RS's fixnum and flonum operations.
;; args: 1

(import (scheme base) (scheme process-context) (scheme read) (scheme write)
        (rnrs arithmetic fixnums) (rnrs arithmetic flonums))
(include "../common.scm")

(define pi 3.141592653589793)

(define (swap! items i j)
  (let ((item (vector-ref items i)))
    (vector-set! items i (vector-ref items j))
    (vector-set! items j item)))

;; Moves each point to the index that has its own index's bits in reverse.
(define (reorder! re im n)
  (let next ((i 0) (j 0))
    (when (fx<? i (fx- n 1))
      (when (fx<? i j)
        (swap! re i j)
        (swap! im i j))
      (let carry ((j j) (bit (fxdiv n 2)))
        (if (fx<=? bit j)
            (carry (fx- j bit) (fxdiv bit 2))
            (next (fx+ i 1) (fx+ j bit)))))))

(define (fft! re im)
  (let ((n (vector-length re)))
    (reorder! re im n)
    (do ((half 1 (fx* half 2)))
        ((fx>=? half n))
      (let ((step-re (flcos (fl/ pi (fixnum->flonum half))))
            (step-im (fl- (flsin (fl/ pi (fixnum->flonum half))))))
        (do ((j 0 (fx+ j 1))
             (turn-re 1.0 (fl- (fl* turn-re step-re) (fl* turn-im step-im)))
             (turn-im 0.0 (fl+ (fl* turn-re step-im) (fl* turn-im step-re))))
            ((fx=? j half))
          (do ((low j (fx+ low (fx+ half half))))
              ((fx>=? low n))
            (let* ((high (fx+ low half))
                   (x (fl- (fl* (vector-ref re high) turn-re) (fl* (vector-ref im high) turn-im)))
                   (y (fl+ (fl* (vector-ref re high) turn-im) (fl* (vector-ref im high) turn-re))))
              (vector-set! re high (fl- (vector-ref re low) x))
              (vector-set! im high (fl- (vector-ref im low) y))
              (vector-set! re low (fl+ (vector-ref re low) x))
              (vector-set! im low (fl+ (vector-ref im low) y)))))))))

;; 3 cos 5t + 2 sin 100t, over one period.
(define (make-signal n)
  (do ((signal (make-vector n 0.0))
       (i 0 (fx+ i 1)))
      ((fx=? i n) signal)
    (let ((t (fl/ (fl* 2.0 pi (fixnum->flonum i)) (fixnum->flonum n))))
      (vector-set! signal i (fl+ (fl* 3.0 (flcos (fl* 5.0 t))) (fl* 2.0 (flsin (fl* 100.0 t))))))))

;; The index and rounded parts of each point that is not zero.
(define (peaks re im)
  (do ((i (fx- (vector-length re) 1) (fx- i 1))
       (found '() (let ((x (vector-ref re i)) (y (vector-ref im i)))
                    (if (fl<? (fl+ (flabs x) (flabs y)) 1e-6)
                        found
                        (cons (list i (exact (flround x)) (exact (flround y))) found)))))
      ((fx<? i 0) found)))

(let* ((n (opaque 1024))
       (signal (make-signal n))
       (re (make-vector n 0.0))
       (im (make-vector n 0.0)))
  (repeat (benchmark-size 1200)
          (lambda ()
            (do ((i 0 (fx+ i 1)))
                ((fx=? i n) (fft! re im))
              (vector-set! re i (vector-ref signal i))
              (vector-set! im i 0.0))))
  (check-answer (peaks re im) '((5 1536 0) (100 0 -1024) (924 0 1024) (1019 1536 0)))) ;> ok
