;;; larger/em-imperative.scm, with R6RS records and fixnum and flonum operations.
;; args: 1

(import (except (scheme base) define-record-type)
        (scheme process-context) (scheme read) (scheme write)
        (rnrs records syntactic) (rnrs arithmetic fixnums) (rnrs arithmetic flonums))
(include "../common.scm")

(define pi (fl* 4.0 (flatan 1.0)))

;;; Matrices are vectors of rows.

(define (make-matrix rows columns)
  (let ((matrix (make-vector rows #f)))
    (do ((i 0 (fx+ i 1))) ((fx=? i rows) matrix)
      (vector-set! matrix i (make-vector columns 0.0)))))

(define (matrix-ref matrix i j) (vector-ref (vector-ref matrix i) j))
(define (matrix-set! matrix i j value) (vector-set! (vector-ref matrix i) j value))
(define (increase! items i amount) (vector-set! items i (fl+ (vector-ref items i) amount)))

;; Replaces the lower triangle of a symmetric matrix with that of its square root.
(define (cholesky! matrix)
  (do ((i 0 (fx+ i 1))) ((fx=? i (vector-length matrix)))
    (do ((j 0 (fx+ j 1))) ((fx>? j i))
      (let ((rest (matrix-ref matrix i j)))
        (do ((k 0 (fx+ k 1))) ((fx=? k j))
          (set! rest (fl- rest (fl* (matrix-ref matrix i k) (matrix-ref matrix j k)))))
        (matrix-set! matrix i j
                     (if (fx=? i j) (flsqrt rest) (fl/ rest (matrix-ref matrix j j))))))))

;;; Mixtures

;; `root` is that of the covariance, and `peak` the logarithm of the weighted density at the mean.
(define-record-type cluster
  (fields mean root (mutable peak))
  (protocol (lambda (new) (lambda (mean size) (new mean (make-matrix size size) 0.0)))))

(define (finish-cluster! cluster weight)
  (let ((root (cluster-root cluster))
        (peak (fllog weight)))
    (cholesky! root)
    (do ((i 0 (fx+ i 1))) ((fx=? i (vector-length root)))
      (set! peak (fl- peak (fllog (fl* (matrix-ref root i i) (flsqrt (fl* 2.0 pi)))))))
    (cluster-peak-set! cluster peak)))

(define (initial-cluster guess weight)
  (let* ((size (length guess))
         (cluster (make-cluster (list->vector guess) size)))
    (do ((i 0 (fx+ i 1))) ((fx=? i size))
      (matrix-set! (cluster-root cluster) i i 1.0))
    (finish-cluster! cluster weight)
    cluster))

(define (log-density cluster point whitened)
  (let ((root (cluster-root cluster))
        (result (cluster-peak cluster)))
    (do ((i 0 (fx+ i 1))) ((fx=? i (vector-length point)) result)
      (let ((x (fl- (vector-ref point i) (vector-ref (cluster-mean cluster) i))))
        (do ((j 0 (fx+ j 1))) ((fx=? j i))
          (set! x (fl- x (fl* (matrix-ref root i j) (vector-ref whitened j)))))
        (set! x (fl/ x (matrix-ref root i i)))
        (vector-set! whitened i x)
        (set! result (fl- result (fl/ (fl* x x) 2.0)))))))

;; Fills in each cluster's share of each point, and returns the mean log likelihood.
(define (expect! shares clusters points)
  (let ((whitened (make-vector (vector-length (vector-ref points 0)) 0.0))
        (count (vector-length clusters))
        (likelihood 0.0))
    (do ((p 0 (fx+ p 1))) ((fx=? p (vector-length points)) (fl/ likelihood (fixnum->flonum p)))
      (let ((point (vector-ref points p)) (largest -inf.0) (total 0.0))
        (do ((c 0 (fx+ c 1))) ((fx=? c count))
          (matrix-set! shares c p (log-density (vector-ref clusters c) point whitened))
          (set! largest (flmax largest (matrix-ref shares c p))))
        (do ((c 0 (fx+ c 1))) ((fx=? c count))
          (matrix-set! shares c p (flexp (fl- (matrix-ref shares c p) largest)))
          (set! total (fl+ total (matrix-ref shares c p))))
        (do ((c 0 (fx+ c 1))) ((fx=? c count))
          (matrix-set! shares c p (fl/ (matrix-ref shares c p) total)))
        (set! likelihood (fl+ likelihood largest (fllog total)))))))

(define (maximize! cluster shares points)
  (let* ((mean (cluster-mean cluster))
         (covariance (cluster-root cluster))
         (size (vector-length mean))
         (count (vector-length points))
         (total 0.0))
    (vector-for-each (lambda (share) (set! total (fl+ total share))) shares)
    (vector-fill! mean 0.0)
    (vector-for-each (lambda (row) (vector-fill! row 0.0)) covariance)
    (do ((p 0 (fx+ p 1))) ((fx=? p count))
      (let ((weight (fl/ (vector-ref shares p) total)))
        (do ((i 0 (fx+ i 1))) ((fx=? i size))
          (increase! mean i (fl* weight (matrix-ref points p i))))))
    (do ((p 0 (fx+ p 1))) ((fx=? p count))
      (let ((weight (fl/ (vector-ref shares p) total))
            (offset (lambda (i) (fl- (matrix-ref points p i) (vector-ref mean i)))))
        (do ((i 0 (fx+ i 1))) ((fx=? i size))
          (do ((j 0 (fx+ j 1))) ((fx>? j i))
            (increase! (vector-ref covariance i) j (fl* weight (offset i) (offset j)))))))
    (finish-cluster! cluster (fl/ total (fixnum->flonum count)))))

(define (fit guesses points)
  (let* ((count (length guesses))
         (weight (fl/ 1.0 (fixnum->flonum count)))
         (clusters (list->vector (map (lambda (guess) (initial-cluster guess weight)) guesses)))
         (shares (make-matrix count (vector-length points))))
    (let improve ((previous -inf.0))
      (let ((likelihood (expect! shares clusters points)))
        (when (fl>=? (fl- likelihood previous) 1e-9)
          (do ((c 0 (fx+ c 1))) ((fx=? c count))
            (maximize! (vector-ref clusters c) (vector-ref shares c) points))
          (improve likelihood))))
    (vector->list clusters)))

;;; The data

(define seed 1)

(define (uniform-deviate!)
  (set! seed (fxmod (fx* seed 48271) 2147483647))
  (fl/ (fixnum->flonum seed) 2147483647.0))

(define (normal-deviate!)
  (let ((radius (flsqrt (fl* -2.0 (fllog (uniform-deviate!))))))
    (fl* radius (flcos (fl* 2.0 pi (uniform-deviate!))))))

(define (sample! count centres)
  (let ((points (make-matrix count (length (car centres)))))
    (do ((p 0 (fx+ p 1))) ((fx=? p count) points)
      (do ((centre (list-ref centres (fxmod p (length centres))) (cdr centre))
           (i 0 (fx+ i 1)))
          ((null? centre))
        (matrix-set! points p i (fl+ (fixnum->flonum (car centre)) (normal-deviate!)))))))

(define (rounded-mean cluster)
  (map (lambda (x) (exact (flround x))) (vector->list (cluster-mean cluster))))

(let* ((centres (opaque '((0 0 0) (5 0 1) (0 5 -2) (4 5 4))))
       (guesses (opaque '((1.0 1.0 0.0) (3.0 1.0 0.0) (1.0 3.0 0.0) (3.0 3.0 1.0))))
       (points (sample! 600 centres)))
  (check-answer (map rounded-mean (repeat (benchmark-size 22) (lambda () (fit guesses points))))
                centres)) ;> ok
