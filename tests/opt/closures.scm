;;; Closure construction, and the loading of the closure register.

(import (scheme base) (test check) (test opaque))

(define (parity-of tree)
  (define (even tree) ;= closure none
    (if (pair? tree) (cons (odd (car tree)) (odd (cdr tree))) 'even)) ;= free-of closure_loads
  (define (odd tree) ;= closure none
    (if (pair? tree) (cons (even (car tree)) (even (cdr tree))) 'odd))
  (even tree))
(check (parity-of (opaque '(a b))) => '(odd even . even))

(define (replace-leaves tree new)
  (let walk ((tree tree)) ;= closure none
    (if (pair? tree) (cons (walk (car tree)) (walk (cdr tree))) new))) ;= free-of closure_loads
(check (replace-leaves (opaque '(a b)) (opaque 0)) => '(0 0 . 0))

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
(check (call-entry (opaque 1)) => 2)
(vector-set! table 5 (call-entry (opaque 0)))
(check (procedure? (call-entry (opaque 5))) => #t)

(checks-passed) ;> ok
