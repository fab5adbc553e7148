;;; Loops and contification.

(import (scheme base) (test check) (test opaque))

(define (sum-to n)
  (let loop ((i 0) (sum 0)) ;= loop, closure none
    (if (> i n)
        sum
        (loop (+ i 1) (+ sum i))))) ;= call loop, free-of calls
(check (sum-to (opaque 10)) => 55)

(define (parity n)
  (define (even n) ;= loop, closure none
    (if (= n 0) 'even (odd (- n 1)))) ;= call loop
  (define (odd n) ;= loop, closure none
    (if (= n 0) 'odd (even (- n 1)))) ;= call loop
  (even n))
(check (parity (opaque 100001)) => 'odd)

(define (count-to n)
  (let recur ((i 0)) ;= no-loop
    (if (= i n) 0 (+ 1 (recur (+ i 1)))))) ;= pays calls
(check (count-to (opaque 10)) => 10)

;; Each turn binds its variables afresh.
(define (thunks n)
  (do ((i 0 (+ i 1)) (made '() (cons (lambda () i) made))) ((= i n) made)))
(check (map (lambda (thunk) (thunk)) (thunks (opaque 3))) => '(2 1 0))

;; Each counter keeps in step with the one before it.
(check (let loop ((i 0) (j 1) (k 2) (rows '()))
         (if (< i 3) (loop j (+ j 1) (+ k 1) (cons (list i j k) rows)) rows))
       => '((2 3 4) (1 2 3) (0 1 2)))

(checks-passed) ;> ok
