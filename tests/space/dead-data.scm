;;; Each check would take 400 MB if a closure or frame kept what it no longer needs.
;; peak-memory: 48M
;; stress: off
;> ok
(import (scheme base) (test check))

(define rounds 1000)
(define (big) (make-vector 50000 1))

(define (sum-of make)
  (let ((thunks (map (lambda (n) (make (big))) (make-list rounds 0))))
    (apply + (map (lambda (thunk) (thunk)) thunks))))

;; A closure does not keep the variables of the procedure around it,
(check (sum-of (lambda (v) (let ((x (vector-ref v 0))) (lambda () x)))) => rounds)

;; nor those of a sibling,
(check (sum-of (lambda (v)
                 (define x (vector-ref v 1))
                 (define (small) x)
                 (define (large i) (if (= i 0) (vector-ref v i) (large (- i (small)))))
                 (and (memv 1 (map large '(1 2))) small)))
       => rounds)

;; nor the closure that it was made in.
(check (sum-of (lambda (v)
                 (let* ((x (vector-ref v 0))
                        (outer (lambda (i) (vector-ref v i) (lambda () x))))
                   (car (map outer '(0 1))))))
       => rounds)

;; A frame does not keep a variable after its last use, a closure that it has read, or an old value.
(check (let nest ((n rounds) (v (big)))
         (if (= n 0) 0 (let ((x (vector-ref v 0))) (+ x (nest (- n 1) (big))))))
       => rounds)
(define (make-nest v)
  (let ((one (vector-ref v 0)))
    (lambda (n)
      (if (= n 0) (- (vector-ref v 0) 1) (+ ((make-nest (big)) (- n 1)) one)))))
(check ((make-nest (big)) rounds) => rounds)
(check (let nest ((n rounds))
         (let ((v (big)))
           (set! v (vector-ref v 0))
           (if (= n 0) 0 (+ (nest (- n 1)) v))))
       => rounds)

;; Nor does a continuation.
(check (length (map (lambda (n) (let ((v (big))) (vector-ref v n) (list (call/cc values))))
                    (make-list rounds 0)))
       => rounds)
(checks-passed)
