;; `x`, in such a way that no analysis knows what it is.
(define opaque
  (let ((cell (vector 0 1.5 'a "b" #\c '(d) '#(e) #f car)))
    (lambda (x)
      (let ((index (string-length (make-string 1))))
        (vector-set! cell index x)
        (vector-ref cell index)))))

;; Allocates enough for a collection, unless one is forced sooner.
(define (churn)
  (do ((i 0 (+ i 1))) ((= i 40))
    (opaque (make-vector 20000 i))))
