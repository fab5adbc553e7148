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

(checks-passed) ;> ok
