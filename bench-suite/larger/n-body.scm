;;; A cluster of stars under gravity, by the method of Barnes and Hut: floats in small immutable
;;; records, and a tree built at each step. The size is the number of steps.
;; args: 1

(import (scheme base) (scheme inexact) (scheme process-context) (scheme read) (scheme write))
(include "../common.scm")

;;; Points in space

(define-record-type point (make-point x y z) point? (x point-x) (y point-y) (z point-z))

(define origin (make-point 0.0 0.0 0.0))

(define (combine-points operation a b)
  (make-point (operation (point-x a) (point-x b))
              (operation (point-y a) (point-y b))
              (operation (point-z a) (point-z b))))

(define (add a b) (combine-points + a b))
(define (subtract a b) (combine-points - a b))
(define (scale factor a)
  (make-point (* factor (point-x a)) (* factor (point-y a)) (* factor (point-z a))))

(define (squared-length a)
  (+ (square (point-x a)) (square (point-y a)) (square (point-z a))))

(define (sum-over add zero term items)
  (if (null? items) zero (sum-over add (add zero (term (car items))) term (cdr items))))

;;; The tree

(define-record-type star
  (make-star mass position velocity)
  star?
  (mass star-mass)
  (position star-position)
  (velocity star-velocity))

;; A cube that holds more than one star. Its parts are stars and smaller cells.
(define-record-type cell
  (make-cell mass centre width parts)
  cell?
  (mass cell-mass)
  (centre cell-centre)
  (width cell-width)
  (parts cell-parts))

(define (mass-of node) (if (star? node) (star-mass node) (cell-mass node)))
(define (centre-of node) (if (star? node) (star-position node) (cell-centre node)))

(define (octant position middle)
  (+ (if (< (point-x position) (point-x middle)) 0 1)
     (if (< (point-y position) (point-y middle)) 0 2)
     (if (< (point-z position) (point-z middle)) 0 4)))

(define (octant-direction index)
  (let ((sign (lambda (place) (if (odd? (quotient index place)) 1.0 -1.0))))
    (make-point (sign 1) (sign 2) (sign 4))))

(define (build-parts stars middle width)
  (let ((groups (make-vector 8 '())))
    (for-each (lambda (star)
                (let ((index (octant (star-position star) middle)))
                  (vector-set! groups index (cons star (vector-ref groups index)))))
              stars)
    (do ((index 0 (+ index 1))
         (parts '() (if (null? (vector-ref groups index))
                        parts
                        (cons (build-node (vector-ref groups index)
                                          (add middle (scale (/ width 4) (octant-direction index)))
                                          (/ width 2))
                              parts))))
        ((= index 8) parts))))

(define (build-node stars middle width)
  (if (null? (cdr stars))
      (car stars)
      (let* ((parts (build-parts stars middle width))
             (mass (sum-over + 0.0 mass-of parts))
             (moment (sum-over add origin
                               (lambda (part) (scale (mass-of part) (centre-of part))) parts)))
        (make-cell mass (scale (/ mass) moment) width parts))))

(define (build-tree stars)
  (let ((reach (sum-over max 0.0 (lambda (star) (squared-length (star-position star))) stars)))
    (build-node stars origin (* 2 (sqrt reach)))))

;;; Gravity

(define softening 0.05)
(define opening-angle 0.6)
(define time-step 0.005)

(define (softened-distance offset) (sqrt (+ (squared-length offset) (square softening))))

(define (pull mass offset)
  (let ((distance (softened-distance offset)))
    (scale (/ mass (* distance distance distance)) offset)))

(define (acceleration node position)
  (let ((offset (subtract (centre-of node) position)))
    (if (or (star? node) (< (square (/ (cell-width node) opening-angle)) (squared-length offset)))
        (pull (mass-of node) offset)
        (sum-over add origin (lambda (part) (acceleration part position)) (cell-parts node)))))

(define (drift stars time)
  (map (lambda (star)
         (make-star (star-mass star)
                    (add (star-position star) (scale time (star-velocity star)))
                    (star-velocity star)))
       stars))

(define (kick stars time)
  (let ((tree (build-tree stars)))
    (map (lambda (star)
           (make-star (star-mass star)
                      (star-position star)
                      (add (star-velocity star)
                           (scale time (acceleration tree (star-position star))))))
         stars)))

(define (leapfrog stars)
  (drift (kick (drift stars (/ time-step 2)) time-step) (/ time-step 2)))

;;; Checks, by direct summation

(define (energy stars)
  (if (null? stars)
      0.0
      (let* ((star (car stars))
             (depth (lambda (other)
                      (/ (star-mass other)
                         (softened-distance (subtract (star-position other)
                                                      (star-position star)))))))
        (+ (* (star-mass star)
              (- (/ (squared-length (star-velocity star)) 2) (sum-over + 0.0 depth (cdr stars))))
           (energy (cdr stars))))))

(define (tree-error stars)
  (let* ((position (star-position (car stars)))
         (direct (sum-over add origin (lambda (star) (acceleration star position)) stars)))
    (sqrt (squared-length (subtract direct (acceleration (build-tree stars) position))))))

;; The fractional parts of the multiples of an irrational number spread evenly.
(define (spread index irrational)
  (let ((multiple (* index irrational)))
    (- (* 2 (- multiple (floor multiple))) 1)))

(define (spinning-cube count)
  (do ((i 1 (+ i 1))
       (stars '() (let ((x (spread i (sqrt 2))) (y (spread i (sqrt 3))) (z (spread i (sqrt 5))))
                    (cons (make-star (/ 1.0 count)
                                     (make-point x y z)
                                     (make-point (/ y -2) (/ x 2) 0.0))
                          stars))))
      ((> i count) stars)))

(let ((start (spinning-cube (opaque 400))))
  (do ((steps (benchmark-size 30) (- steps 1))
       (stars start (leapfrog stars)))
      ((zero? steps)
       (check-answer (list (exact (round (* 1000 (energy start))))
                           (< (abs (- (energy stars) (energy start))) 0.005)
                           (< (tree-error stars) 0.05))
                     '(-379 #t #t))))) ;> ok
