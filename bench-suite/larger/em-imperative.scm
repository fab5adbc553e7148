;;; Fits a mixture of Gaussians by expectation and maximization, in place: floats in vectors,
;;; nested loops and assigned variables. The size is the number of fits.
;; args: 1

(import (scheme base) (scheme inexact) (scheme process-context) (scheme read) (scheme write))
(include "../common.scm")

(define pi (* 4 (atan 1)))

;;; Matrices are vectors of rows.

(define (make-matrix rows columns)
  (let ((matrix (make-vector rows #f)))
    (do ((i 0 (+ i 1))) ((= i rows) matrix)
      (vector-set! matrix i (make-vector columns 0.0)))))

(define (matrix-ref matrix i j) (vector-ref (vector-ref matrix i) j))
(define (matrix-set! matrix i j value) (vector-set! (vector-ref matrix i) j value))
(define (increase! items i amount) (vector-set! items i (+ (vector-ref items i) amount)))

;; Replaces the lower triangle of a symmetric matrix with that of its square root.
(define (cholesky! matrix)
  (do ((i 0 (+ i 1))) ((= i (vector-length matrix)))
    (do ((j 0 (+ j 1))) ((> j i))
      (let ((rest (matrix-ref matrix i j)))
        (do ((k 0 (+ k 1))) ((= k j))
          (set! rest (- rest (* (matrix-ref matrix i k) (matrix-ref matrix j k)))))
        (matrix-set! matrix i j (if (= i j) (sqrt rest) (/ rest (matrix-ref matrix j j))))))))

;;; Mixtures

;; `root` is that of the covariance, and `peak` the logarithm of the weighted density at the mean.
(define-record-type cluster
  (make-cluster mean root peak)
  cluster?
  (mean cluster-mean)
  (root cluster-root)
  (peak cluster-peak set-cluster-peak!))

(define (finish-cluster! cluster weight)
  (let ((root (cluster-root cluster))
        (peak (log weight)))
    (cholesky! root)
    (do ((i 0 (+ i 1))) ((= i (vector-length root)))
      (set! peak (- peak (log (* (matrix-ref root i i) (sqrt (* 2 pi)))))))
    (set-cluster-peak! cluster peak)))

(define (initial-cluster guess weight)
  (let* ((size (length guess))
         (cluster (make-cluster (list->vector guess) (make-matrix size size) 0.0)))
    (do ((i 0 (+ i 1))) ((= i size))
      (matrix-set! (cluster-root cluster) i i 1.0))
    (finish-cluster! cluster weight)
    cluster))

(define (log-density cluster point whitened)
  (let ((root (cluster-root cluster))
        (result (cluster-peak cluster)))
    (do ((i 0 (+ i 1))) ((= i (vector-length point)) result)
      (let ((x (- (vector-ref point i) (vector-ref (cluster-mean cluster) i))))
        (do ((j 0 (+ j 1))) ((= j i))
          (set! x (- x (* (matrix-ref root i j) (vector-ref whitened j)))))
        (set! x (/ x (matrix-ref root i i)))
        (vector-set! whitened i x)
        (set! result (- result (/ (* x x) 2)))))))

;; Fills in each cluster's share of each point, and returns the mean log likelihood.
(define (expect! shares clusters points)
  (let ((whitened (make-vector (vector-length (vector-ref points 0)) 0.0))
        (count (vector-length clusters))
        (likelihood 0.0))
    (do ((p 0 (+ p 1))) ((= p (vector-length points)) (/ likelihood p))
      (let ((point (vector-ref points p)) (largest -inf.0) (total 0.0))
        (do ((c 0 (+ c 1))) ((= c count))
          (matrix-set! shares c p (log-density (vector-ref clusters c) point whitened))
          (set! largest (max largest (matrix-ref shares c p))))
        (do ((c 0 (+ c 1))) ((= c count))
          (matrix-set! shares c p (exp (- (matrix-ref shares c p) largest)))
          (set! total (+ total (matrix-ref shares c p))))
        (do ((c 0 (+ c 1))) ((= c count))
          (matrix-set! shares c p (/ (matrix-ref shares c p) total)))
        (set! likelihood (+ likelihood largest (log total)))))))

(define (maximize! cluster shares points)
  (let* ((mean (cluster-mean cluster))
         (covariance (cluster-root cluster))
         (size (vector-length mean))
         (count (vector-length points))
         (total 0.0))
    (vector-for-each (lambda (share) (set! total (+ total share))) shares)
    (vector-fill! mean 0.0)
    (vector-for-each (lambda (row) (vector-fill! row 0.0)) covariance)
    (do ((p 0 (+ p 1))) ((= p count))
      (let ((weight (/ (vector-ref shares p) total)))
        (do ((i 0 (+ i 1))) ((= i size))
          (increase! mean i (* weight (matrix-ref points p i))))))
    (do ((p 0 (+ p 1))) ((= p count))
      (let ((weight (/ (vector-ref shares p) total))
            (offset (lambda (i) (- (matrix-ref points p i) (vector-ref mean i)))))
        (do ((i 0 (+ i 1))) ((= i size))
          (do ((j 0 (+ j 1))) ((> j i))
            (increase! (vector-ref covariance i) j (* weight (offset i) (offset j)))))))
    (finish-cluster! cluster (/ total count))))

(define (fit guesses points)
  (let* ((count (length guesses))
         (clusters (list->vector (map (lambda (guess) (initial-cluster guess (/ 1.0 count)))
                                      guesses)))
         (shares (make-matrix count (vector-length points))))
    (let improve ((previous -inf.0))
      (let ((likelihood (expect! shares clusters points)))
        (when (>= (- likelihood previous) 1e-9)
          (do ((c 0 (+ c 1))) ((= c count))
            (maximize! (vector-ref clusters c) (vector-ref shares c) points))
          (improve likelihood))))
    (vector->list clusters)))

;;; The data

(define seed 1)

(define (uniform-deviate!)
  (set! seed (modulo (* seed 48271) 2147483647))
  (/ seed 2147483647.0))

(define (normal-deviate!)
  (let ((radius (sqrt (* -2 (log (uniform-deviate!))))))
    (* radius (cos (* 2 pi (uniform-deviate!))))))

(define (sample! count centres)
  (let ((points (make-matrix count (length (car centres)))))
    (do ((p 0 (+ p 1))) ((= p count) points)
      (do ((centre (list-ref centres (modulo p (length centres))) (cdr centre))
           (i 0 (+ i 1)))
          ((null? centre))
        (matrix-set! points p i (+ (car centre) (normal-deviate!)))))))

(define (rounded-mean cluster)
  (map (lambda (x) (exact (round x))) (vector->list (cluster-mean cluster))))

(let* ((centres (opaque '((0 0 0) (5 0 1) (0 5 -2) (4 5 4))))
       (guesses (opaque '((1.0 1.0 0.0) (3.0 1.0 0.0) (1.0 3.0 0.0) (3.0 3.0 1.0))))
       (points (sample! 600 centres)))
  (check-answer (map rounded-mean (repeat (benchmark-size 22) (lambda () (fit guesses points))))
                centres)) ;> ok
