;;; Closures that are used as values, and never compared.

(import (scheme base) (scheme write) (test opaque))

(define table (make-vector 6 #f))
(define (fill-table! n)
  (define (ping) pong) ;= closure static
  (define (pong) ping) ;= closure static
  (define (add) n) ;= closure heap
  (vector-set! table 0 ping)
  (vector-set! table 1 add)
  (vector-set! table 2 (lambda () 2))
  (vector-set! table 3 (lambda () 3))
  (vector-set! table 4 (lambda () 4)))
(define (call-entry index) ((vector-ref table index))) ;= pays closure_loads
(do ((i 0 (+ i 1))) ((= i (opaque 3))) (fill-table! (opaque i)))
(display (call-entry (opaque 1))) ;> 2
(newline)
(vector-set! table 5 (call-entry (opaque 0)))
(display (procedure? (call-entry (opaque 5)))) ;> #t
(newline)
