;;; Symbolic differentiation by x, with each operator's rule looked up in a table.
;;; The size is the number of thousands of runs.
;; args: 1

(import (scheme base) (scheme process-context) (scheme read) (scheme write))
(include "../common.scm")

(define rules '())

(define (add-rule! operator rule)
  (set! rules (cons (cons operator rule) rules)))

(define (derive term)
  (if (not (pair? term))
      (if (eq? term 'x) 1 0)
      (let ((entry (assq (car term) rules)))
        (if entry
            ((cdr entry) (cdr term))
            (error "no rule for" (car term))))))

(define (relative-change factor)
  (list '/ (derive factor) factor))

(add-rule! '/ (lambda (operands)
                (let ((top (car operands)) (bottom (cadr operands)))
                  (list '-
                        (list '/ (derive top) bottom)
                        (list '/ (list '* top (derive bottom)) (list '* bottom bottom))))))
(add-rule! '* (lambda (factors)
                (list '* (cons '* factors) (cons '+ (map relative-change factors)))))
(add-rule! '- (lambda (terms) (cons '- (map derive terms))))
(add-rule! '+ (lambda (terms) (cons '+ (map derive terms))))

(define (derive-often expression)
  (do ((i 1000 (- i 1))
       (derivative #f (derive expression)))
      ((= i 0) derivative)))

(let ((polynomial (opaque '(+ (* 3 x x) (* a x x) (* b x) 5))))
  (check-answer (repeat (benchmark-size 3000) (lambda () (derive-often polynomial)))
                '(+ (* (* 3 x x) (+ (/ 0 3) (/ 1 x) (/ 1 x)))
                    (* (* a x x) (+ (/ 0 a) (/ 1 x) (/ 1 x)))
                    (* (* b x) (+ (/ 0 b) (/ 1 x)))
                    0))) ;> ok
