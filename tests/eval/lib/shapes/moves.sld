(define-library (shapes moves)
  (export moved)
  (import (scheme base) (scheme write) (srfi 26) (shapes points))
  (begin
    (display "moves ran\n")
    (define (moved point) (make-point ((cut + 1 <>) (point-x point))))))
