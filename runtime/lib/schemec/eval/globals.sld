;;; The top-level variables of evaluated code, built-in ones included.

(define-library (schemec eval globals)
  (export start-expander! linked-value global-cell unassigned)
  (import (schemec syntax) (schemec vectors))
  (begin
    (define linked-values #f)

    (define (linked-libraries)
      (%linked-libraries))

    (define (start-expander!)
      (unless linked-values
        (let ((linked (linked-libraries)))
          (%start-expander (%car linked) (%features))
          (set! linked-values (%cdr linked)))))

    (define (linked-value index)
      (%vector-ref linked-values index))

    (define unassigned (%cons 'unassigned '()))

    ;; By the expander's number for the variable, a pair whose car is its value.
    (define cells '#())

    (define (global-cell number)
      (unless (%fx< number (%vector-length cells))
        (let ((larger (%make-vector (%fx* 2 (%fx+ number 1)) #f)))
          (vector-copy! larger 0 cells)
          (set! cells larger)))
      (unless (%vector-ref cells number)
        (%vector-set! cells number (%cons unassigned '())))
      (%vector-ref cells number))))
