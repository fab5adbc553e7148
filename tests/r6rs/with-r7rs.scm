;;; The two base libraries can be imported together, but for the names whose meanings conflict.
;; only: -O0, -O2
;> (+inf.0 "1.5|53" (1 2 3) (outer 4))
(import (scheme base) (except (rnrs base) error) (scheme write))
(define x 'outer)
(let-syntax () (define x 'inner) x)
(let-syntax () (define y 4))
(write (list (/ 1. 0) (number->string 1.5 10 53) `(1 (unquote 2 3)) (list x y)))
(newline)
