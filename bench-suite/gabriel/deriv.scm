;;; Symbolic differentiation by x: short-lived lists. The size is the number of thousands of runs.
;; args: 1

(import (scheme base) (scheme process-context) (scheme read) (scheme write))
(include "../common.scm")

(define (derive term)
  (cond ((not (pair? term)) (if (eq? term 'x) 1 0))
        ((eq? (car term) '+) (cons '+ (map derive (cdr term))))
        ((eq? (car term) '-) (cons '- (map derive (cdr term))))
        ((eq? (car term) '*) (list '* term (cons '+ (map relative-change (cdr term)))))
        ((eq? (car term) '/)
         (let ((top (cadr term)) (bottom (cadr (cdr term))))
           (list '-
                 (list '/ (derive top) bottom)
                 (list '/ (list '* top (derive bottom)) (list '* bottom bottom)))))
        (else (error "no rule for" (car term)))))

(define (relative-change factor)
  (list '/ (derive factor) factor))

(define (derive-often expression)
  (do ((i 1000 (- i 1))
       (derivative #f (derive expression)))
      ((= i 0) derivative)))

(let ((polynomial (opaque '(+ (* 3 x x) (* a x x) (* b x) 5))))
  (check-answer (repeat (benchmark-size 6000) (lambda () (derive-often polynomial)))
                '(+ (* (* 3 x x) (+ (/ 0 3) (/ 1 x) (/ 1 x)))
                    (* (* a x x) (+ (/ 0 a) (/ 1 x) (/ 1 x)))
                    (* (* b x) (+ (/ 0 b) (/ 1 x)))
                    0))) ;> ok
