;;; larger/n-body.scm, with R6RS records and fixnum and flonum operations.
;; args: 1

(import (except (scheme base) define-record-type)
        (scheme process-context) (scheme read) (scheme write)
        (rnrs records syntactic) (rnrs arithmetic fixnums) (rnrs arithmetic flonums))
(include "../common.scm")

;;; Points in space

(define-record-type point (fields x y z))

(define origin (make-point 0.0 0.0 0.0))

(define (combine-points operation a b)
  (make-point (operation (point-x a) (point-x b))
              (operation (point-y a) (point-y b))
              (operation (point-z a) (point-z b))))

(define (add a b) (combine-points fl+ a b))
(define (subtract a b) (combine-points fl- a b))
(define (scale factor a)
  (make-point (fl* factor (point-x a)) (fl* factor (point-y a)) (fl* factor (point-z a))))

(define (flsquare x) (fl* x x))

(define (squared-length a)
  (fl+ (flsquare (point-x a)) (flsquare (point-y a)) (flsquare (point-z a))))

(define (sum-over add zero term items)
  (if (null? items) zero (sum-over add (add zero (term (car items))) term (cdr items))))

;;; The tree

(define-record-type body (fields mass position))
(define-record-type star (parent body) (fields velocity))

;; A cube that holds more than one star. Its parts are stars and smaller cells.
(define-record-type cell (parent body) (fields width parts))

(define (octant position middle)
  (fxior (if (fl<? (point-x position) (point-x middle)) 0 1)
         (if (fl<? (point-y position) (point-y middle)) 0 2)
         (if (fl<? (point-z position) (point-z middle)) 0 4)))

(define (octant-direction index)
  (let ((sign (lambda (place) (if (fxodd? (fxdiv index place)) 1.0 -1.0))))
    (make-point (sign 1) (sign 2) (sign 4))))

(define (build-parts stars middle width)
  (let ((groups (make-vector 8 '())))
    (for-each (lambda (star)
                (let ((index (octant (body-position star) middle)))
                  (vector-set! groups index (cons star (vector-ref groups index)))))
              stars)
    (do ((index 0 (fx+ index 1))
         (parts '() (if (null? (vector-ref groups index))
                        parts
                        (cons (build-node (vector-ref groups index)
                                          (add middle
                                               (scale (fl/ width 4.0) (octant-direction index)))
                                          (fl/ width 2.0))
                              parts))))
        ((fx=? index 8) parts))))

(define (build-node stars middle width)
  (if (null? (cdr stars))
      (car stars)
      (let* ((parts (build-parts stars middle width))
             (mass (sum-over fl+ 0.0 body-mass parts))
             (moment (sum-over add origin
                               (lambda (part) (scale (body-mass part) (body-position part)))
                               parts)))
        (make-cell mass (scale (fl/ mass) moment) width parts))))

(define (build-tree stars)
  (let ((reach (sum-over flmax 0.0 (lambda (star) (squared-length (body-position star))) stars)))
    (build-node stars origin (fl* 2.0 (flsqrt reach)))))

;;; Gravity

(define softening 0.05)
(define opening-angle 0.6)
(define time-step 0.005)

(define (softened-distance offset) (flsqrt (fl+ (squared-length offset) (flsquare softening))))

(define (pull mass offset)
  (let ((distance (softened-distance offset)))
    (scale (fl/ mass (fl* distance distance distance)) offset)))

(define (acceleration node position)
  (let ((offset (subtract (body-position node) position)))
    (if (or (star? node)
            (fl<? (flsquare (fl/ (cell-width node) opening-angle)) (squared-length offset)))
        (pull (body-mass node) offset)
        (sum-over add origin (lambda (part) (acceleration part position)) (cell-parts node)))))

(define (drift stars time)
  (map (lambda (star)
         (make-star (body-mass star)
                    (add (body-position star) (scale time (star-velocity star)))
                    (star-velocity star)))
       stars))

(define (kick stars time)
  (let ((tree (build-tree stars)))
    (map (lambda (star)
           (make-star (body-mass star)
                      (body-position star)
                      (add (star-velocity star)
                           (scale time (acceleration tree (body-position star))))))
         stars)))

(define (leapfrog stars)
  (drift (kick (drift stars (fl/ time-step 2.0)) time-step) (fl/ time-step 2.0)))

;;; Checks, by direct summation

(define (energy stars)
  (if (null? stars)
      0.0
      (let* ((star (car stars))
             (depth (lambda (other)
                      (fl/ (body-mass other)
                           (softened-distance (subtract (body-position other)
                                                        (body-position star)))))))
        (fl+ (fl* (body-mass star)
                  (fl- (fl/ (squared-length (star-velocity star)) 2.0)
                       (sum-over fl+ 0.0 depth (cdr stars))))
             (energy (cdr stars))))))

(define (tree-error stars)
  (let* ((position (body-position (car stars)))
         (direct (sum-over add origin (lambda (star) (acceleration star position)) stars)))
    (flsqrt (squared-length (subtract direct (acceleration (build-tree stars) position))))))

;; The fractional parts of the multiples of an irrational number spread evenly.
(define (spread index irrational)
  (let ((multiple (fl* (fixnum->flonum index) irrational)))
    (fl- (fl* 2.0 (fl- multiple (flfloor multiple))) 1.0)))

(define (spinning-cube count)
  (do ((i 1 (fx+ i 1))
       (stars '() (let ((x (spread i (flsqrt 2.0)))
                        (y (spread i (flsqrt 3.0)))
                        (z (spread i (flsqrt 5.0))))
                    (cons (make-star (fl/ 1.0 (fixnum->flonum count))
                                     (make-point x y z)
                                     (make-point (fl/ y -2.0) (fl/ x 2.0) 0.0))
                          stars))))
      ((fx>? i count) stars)))

(let ((start (spinning-cube (opaque 400))))
  (do ((steps (benchmark-size 30) (fx- steps 1))
       (stars start (leapfrog stars)))
      ((fxzero? steps)
       (check-answer (list (exact (flround (fl* 1000.0 (energy start))))
                           (fl<? (flabs (fl- (energy stars) (energy start))) 0.005)
                           (fl<? (tree-error stars) 0.05))
                     '(-379 #t #t))))) ;> ok
