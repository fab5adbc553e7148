;;; SRFI 27. Sources start in a fixed state, so the statistical checks cannot fail by chance.

(import (scheme base) (srfi 27) (test check))

(define (draws count draw)
  (do ((count count (- count 1)) (results '() (cons (draw) results))) ((= count 0) results)))

(define (stream source)
  (let ((draw (random-source-make-integers source)))
    (draws 5 (lambda () (draw 1000000)))))

(define (indexed-stream i j)
  (let ((source (make-random-source)))
    (random-source-pseudo-randomize! source i j)
    (stream source)))

;; Whether the results lie from 0 to below `bound`, and average about half of it.
(define (fills? bound draw)
  (let ((results (draws 400 draw)))
    (and (<= 0 (apply min results))
         (< (apply max results) bound)
         (< 0.4 (/ (apply + results) 400 bound) 0.6))))

(check (map random-source? (list default-random-source (make-random-source) 1)) => '(#t #t #f))
(check (stream default-random-source) => (stream (make-random-source)))

(check (draws 3 (lambda () (random-integer 1))) => '(0 0 0))
(check (map (lambda (bound) (fills? bound (lambda () (random-integer bound))))
            (list 100 (expt 2 60) (expt 2 64) (expt 10 50)))
       => '(#t #t #t #t))
(check (fills? 1 random-real) => #t)
(check (fills? 1 (random-source-make-reals (make-random-source))) => #t)
(check (fills? 1 (random-source-make-reals (make-random-source) 1e-5)) => #t)
(check (let ((results (draws 50 (random-source-make-reals (make-random-source) 1/4))))
         (list (apply min results) (apply max results)))
       => '(1/4 3/4))

(let* ((source (make-random-source))
       (first (stream source))
       (state (random-source-state-ref source))
       (second (stream source)))
  (check (equal? first second) => #f)
  (random-source-state-set! source state)
  (check (stream source) => second)
  (random-source-state-set! source state)
  (random-source-randomize! source)
  (check (equal? (stream source) second) => #f))

(check (indexed-stream 1 2) => (indexed-stream 1 2))
(check (member (indexed-stream 1 2) (map indexed-stream '(2 1 0) '(1 3 2))) => #f)

(check-error (random-integer 0) "expected a positive exact integer, found 0")
(check-error (random-source-make-integers 'a) "expected a random source")
(check-error (random-source-make-reals default-random-source 1) "expected a unit between 0 and 1")
(check-error (random-source-state-set! default-random-source 'a) "expected an exact integer")

(checks-passed) ;> ok
