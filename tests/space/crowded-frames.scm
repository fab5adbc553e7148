;;; Each check would take 400 MB if a frame with many live variables kept a dead one as well.
;; peak-memory: 48M
;; stress: off
;> ok
(import (scheme base) (test check))
(include "../codegen/lib/opaque.scm" "../codegen/lib/crowd.scm")

(define rounds 1000)
(define (big) (opaque (make-vector 50000 1)))

;; The vector dies at its last use in one arm, and on the way into the other.
(define-syntax nesting
  (syntax-rules ()
    ((_ uses? deeper (x n) ...)
     (let* ((v (big)) (x (opaque 0)) ...)
       (if uses?
           (let ((one (vector-ref v 0))) (let ((rest deeper)) (+ one rest x ...)))
           (let ((rest deeper)) (+ 1 rest x ...)))))))
(define (nest n uses?)
  (if (= n 0) 0 (with-crowd nesting uses? (nest (- n 1) uses?))))
(check (nest rounds (opaque #t)) => rounds)
(check (nest rounds (opaque #f)) => rounds)

(checks-passed)
