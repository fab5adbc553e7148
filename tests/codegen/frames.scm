;; Values survive collections wherever they wait: in slots, across loops, joins and slow paths.
(import (scheme base) (test check))
(include "lib/opaque.scm")

(define (fresh n) (opaque (list n)))

(define (crowded collects?)
  (let* ((a (fresh 1)) (b (fresh 2)) (c (fresh 3)) (d (fresh 4)) (e (fresh 5)) (f (fresh 6))
         (g (cons 7 a)) (h (cons 8 b)) (i (cons 9 c)) (j (cons 10 d)) (k (cons 11 e))
         (l (cons 12 f)) (m (vector g h)) (n (vector i j)) (o (vector k l)))
    (when collects? (churn))
    (let loop ((turn 0) (x a) (y b) (made '()))
      (if (< turn 101)
          (loop (+ turn 1) y x (cons x made))
          (list x y (length made) c d e f g h i j k l m n o)))))

(for-each (lambda (collects?)
            (check (crowded collects?)
                   => '((2) (1) 101 (3) (4) (5) (6) (7 1) (8 2) (9 3) (10 4) (11 5) (12 6)
                        #((7 1) (8 2)) #((9 3) (10 4)) #((11 5) (12 6)))))
          '(#f #t))

;; The two arms store the same variables in opposite orders.
(define (crossing which a b)
  (let ((c (if which
               (let ((x (cons a a))) (churn) (cons x b))
               (let ((y (cons b b))) (churn) (cons a y)))))
    (churn)
    (list a b c)))
(check (crossing (opaque #t) (fresh 1) (fresh 2)) => '((1) (2) (((1) 1) 2)))
(check (crossing (opaque #f) (fresh 1) (fresh 2)) => '((1) (2) ((1) (2) 2)))

;; A loop with two ways in, which know different things about `x`.
(define (tangled x count)
  (define (even n all) (if (= n 0) (cons x all) (odd (- n 1) (cons n all))))
  (define (odd n all) (when (= n 2) (churn)) (if (= n 0) all (even (- n 1) (cons (pair? x) all))))
  (if (pair? x) (odd count '()) (even count '())))
(check (tangled (fresh 0) (opaque 3)) => '((0) #t 2 #t))
(check (tangled (opaque 5) (opaque 4)) => '(5 #f 2 #f 4))

;; Slow arithmetic collects while the loop's other variables are in registers.
(define (factorials n)
  (do ((i 1 (+ i 1)) (product 1 (* product i)) (all (fresh 0) (cons product all)))
      ((> i n) all)))
(check (let ((all (factorials (opaque 300)))) (/ (car all) (cadr all))) => 299)

(checks-passed)
;> ok
