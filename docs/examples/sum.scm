(import (scheme base) (scheme read) (scheme write))

(define (fold f sum items)
  (if (null? items)
      sum
      (fold f (f sum (car items)) (cdr items))))
(define (scaled-sum scale items)
  (fold (lambda (sum x) (+ sum (* scale x))) 0. items))

(write (scaled-sum 0.5 (read)))
