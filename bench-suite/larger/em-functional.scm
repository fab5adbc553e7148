;;; Fits a mixture of Gaussians by expectation and maximization, with no assignment: floats in
;;; lists, `map`, `apply` and closures. The size is the number of fits.
;; args: 1

(import (scheme base) (scheme inexact) (scheme process-context) (scheme read) (scheme write))
(include "../common.scm")

(define pi (* 4 (atan 1)))

;;; Vectors are lists, and matrices are lists of rows.

(define (fold combine result items)
  (if (null? items) result (fold combine (combine result (car items)) (cdr items))))

(define (sum numbers) (fold + 0.0 numbers))
(define (dot a b) (sum (map * a b)))
(define (vector+ a b) (map + a b))
(define (vector- a b) (map - a b))
(define (vector* factor a) (map (lambda (x) (* factor x)) a))
(define (matrix+ a b) (map vector+ a b))
(define (matrix* factor a) (map (lambda (row) (vector* factor row)) a))
(define (outer-square a) (map (lambda (x) (vector* x a)) a))
(define (transpose matrix) (apply map list matrix))

(define (identity-matrix size)
  (if (zero? size)
      '()
      (cons (cons 1.0 (make-list (- size 1) 0.0))
            (map (lambda (row) (cons 0.0 row)) (identity-matrix (- size 1))))))

;; The columns of the lower triangular square root, each from the diagonal down.
(define (cholesky matrix)
  (if (null? matrix)
      '()
      (let ((column (vector* (/ (sqrt (caar matrix))) (car matrix))))
        (cons column
              (cholesky (map vector- (map cdr (cdr matrix)) (outer-square (cdr column))))))))

(define (solve-triangular columns target)
  (if (null? columns)
      '()
      (let ((x (/ (car target) (caar columns))))
        (cons x
              (solve-triangular (cdr columns) (vector- (cdr target) (vector* x (cdar columns))))))))

;;; Mixtures

(define-record-type cluster
  (make-cluster weight mean covariance)
  cluster?
  (weight cluster-weight)
  (mean cluster-mean)
  (covariance cluster-covariance))

;; The logarithm of the cluster's weighted density, as a function of a point.
(define (log-density cluster)
  (let* ((root (cholesky (cluster-covariance cluster)))
         (peak (- (log (cluster-weight cluster))
                  (sum (map (lambda (column) (log (* (car column) (sqrt (* 2 pi))))) root)))))
    (lambda (point)
      (let ((whitened (solve-triangular root (vector- point (cluster-mean cluster)))))
        (- peak (/ (dot whitened whitened) 2))))))

(define (log-of-sum logs)
  (let ((largest (apply max logs)))
    (+ largest (log (sum (map (lambda (x) (exp (- x largest))) logs))))))

;; Each cluster's share of each point, and the mean log likelihood.
(define (expect clusters points)
  (let* ((densities (map log-density clusters))
         (logs (map (lambda (point) (map (lambda (density) (density point)) densities)) points))
         (totals (map log-of-sum logs))
         (shares (map (lambda (row total) (map (lambda (x) (exp (- x total))) row)) logs totals)))
    (values (transpose shares) (/ (sum totals) (length points)))))

(define (maximize shares points)
  (let* ((total (sum shares))
         (average (lambda (add scale terms)
                    (let ((weighted (map scale shares terms)))
                      (scale (/ total) (fold add (car weighted) (cdr weighted))))))
         (mean (average vector+ vector* points))
         (spreads (map (lambda (point) (outer-square (vector- point mean))) points)))
    (make-cluster (/ total (length points)) mean (average matrix+ matrix* spreads))))

(define (fit guesses points)
  (let improve ((clusters (map (lambda (mean)
                                 (make-cluster (/ 1.0 (length guesses))
                                               mean
                                               (identity-matrix (length mean))))
                               guesses))
                (previous -inf.0))
    (let-values (((shares likelihood) (expect clusters points)))
      (if (< (- likelihood previous) 1e-9)
          clusters
          (improve (map (lambda (shares) (maximize shares points)) shares) likelihood)))))

;;; The data

(define (fractional-part x) (- x (floor x)))

;; Box and Muller's transform, of two sequences that spread evenly over the unit interval.
(define (normal-deviate index primes)
  (let ((uniform (lambda (prime) (fractional-part (* index (sqrt prime))))))
    (* (sqrt (* -2 (log (uniform (car primes))))) (cos (* 2 pi (uniform (cdr primes)))))))

(define (sample count centres)
  (let next ((index 1) (remaining centres))
    (cond ((> index count) '())
          ((null? remaining) (next index centres))
          (else (cons (map (lambda (coordinate primes) (+ coordinate (normal-deviate index primes)))
                           (car remaining)
                           '((2 . 3) (5 . 7) (11 . 13)))
                      (next (+ index 1) (cdr remaining)))))))

(define (rounded-mean cluster)
  (map (lambda (x) (exact (round x))) (cluster-mean cluster)))

(let* ((centres (opaque '((0 0 0) (5 0 1) (0 5 -2) (4 5 4))))
       (guesses (opaque '((1.0 1.0 0.0) (3.0 1.0 0.0) (1.0 3.0 0.0) (3.0 3.0 1.0))))
       (points (sample 600 centres)))
  (check-answer (map rounded-mean (repeat (benchmark-size 10) (lambda () (fit guesses points))))
                centres)) ;> ok
