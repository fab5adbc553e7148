;;; Escaping, re-entering, and several values.
;> ok
(import (scheme base) (test check))

(check (+ 1 (call/cc (lambda (k) (+ 10 (k 2))))) => 3)
(check (call/cc (lambda (k) 4)) => 4)
(check (call/cc procedure?) => #t)
(check (((call/cc (lambda (k) k)) (lambda (x) x)) 'twice) => 'twice)
(check (apply call/cc (list (lambda (k) (apply k '(5))))) => 5)
(check (call-with-values (lambda () (call/cc (lambda (k) (k 1 2 3)))) list) => '(1 2 3))
(check (call-with-values (lambda () (call/cc (lambda (k) (k)))) list) => '())
(check-error (call/cc 5) "expected a procedure, found 5")

;; Calls `body` with a procedure that captures, then enters that continuation with each value.
(define (results-of body values)
  (let ((k #f) (left values) (results '()))
    (let ((result (body (lambda (first) (call/cc (lambda (c) (set! k c) first))))))
      (set! results (cons result results))
      (if (null? left)
          (reverse results)
          (let ((next (car left)))
            (set! left (cdr left))
            (k next))))))

;; Variables keep their values, and assigned ones their locations.
(check (results-of (lambda (capture)
                     (let ((fixed (list 'a)) (count 0) (x (* 1.5 (length (list 1 2)))))
                       (let ((value (capture 0)))
                         (set! count (+ count 1))
                         (list fixed count x value))))
                   '(1 2))
       => '(((a) 1 3.0 0) ((a) 2 3.0 1) ((a) 3 3.0 2)))

;; The frames span many segments, and come back more than once.
(check (results-of (lambda (capture)
                     (let sum ((n 3000))
                       (if (= n 0) (capture 0) (let ((box (list n))) (+ (sum (- n 1)) (car box))))))
                   '(1 2))
       => '(4501500 4501501 4501502))

;; Doubles and several results pass the return barrier.
(define (halves n)
  (if (= n 0)
      (begin (call/cc (lambda (k) (results-of (lambda (capture) (capture k)) '()))) (values 1.0 0 'end))
      (let-values (((x count tag) (halves (- n 1)))) (values (+ x 0.5) (+ count 1) tag))))
(check (call-with-values (lambda () (halves 100)) list) => '(51.0 100 end))

(check (results-of (lambda (capture) (map (lambda (x) (if (= x 2) (capture x) x)) '(1 2 3))) '(a))
       => '((1 2 3) (1 a 3)))
(check (results-of (lambda (capture) (vector-map (lambda (x) (if (= x 2) (capture x) x)) #(1 2 3)))
                   '(a))
       => '(#(1 2 3) #(1 a 3)))

(define (leaf-generator tree)
  (define return #f)
  (define (resume)
    (let walk ((tree tree))
      (cond ((pair? tree) (walk (car tree)) (walk (cdr tree)))
            ((not (null? tree))
             (call/cc (lambda (k) (set! resume (lambda () (k #f))) (return tree))))))
    (return 'done))
  (lambda () (call/cc (lambda (k) (set! return k) (resume)))))

(check (let ((a (leaf-generator '((1 2) (3 (4)) 5))) (b (leaf-generator '(a (b c) ((d) e)))))
         (let loop ()
           (let* ((x (a)) (y (b)))
             (if (eq? x 'done) (list y) (cons (cons x y) (loop))))))
       => '((1 . a) (2 . b) (3 . c) (4 . d) (5 . e) done))

(check (call-with-values (lambda () (apply values (make-list 100 1))) +) => 100)
(check (call-with-values (lambda () (values 1 2 3 4 5 6 7 8)) vector) => #(1 2 3 4 5 6 7 8))
(check (call-with-values values list) => '())
(check (apply + 1 2 3 4 5 6 '(7 8)) => 36)
(check (apply (lambda (a b c d e f g . more) (list a g (length more))) (make-list 1000 0))
       => '(0 0 993))
(check (apply apply list 1 '(2 (3))) => '(1 2 3))
(check-error (apply + 1 '(2 . 3)) "expected a list, found (2 . 3)")
(checks-passed)
