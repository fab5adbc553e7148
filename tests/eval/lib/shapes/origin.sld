(define-library (shapes origin)
  (export origin-x)
  (import (scheme base) (only (rnrs syntax-case)) (shapes points))
  (begin
    (define-syntax computed (lambda (form) (point-x (make-point 7))))
    (define origin-x (computed))))
