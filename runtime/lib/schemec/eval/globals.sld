;;; The top-level variables of evaluated code, built-in ones included.

(define-library (schemec eval globals)
  (export start-expander! take-manifest! script-macros linked-value global-cell current-cells
          cells-in-use collect-expander! unassigned)
  (import (schemec syntax) (schemec vectors))
  (begin
    (define linked-values #f)
    (define definitions '())

    (define (linked-libraries)
      (%linked-libraries))

    ;; Whoever takes the manifest must start the expander with it.
    (define (take-manifest!)
      (let ((linked (linked-libraries)))
        (set! linked-values (%vector-ref linked 1))
        (set! definitions (%vector-ref linked 2))
        (%vector-ref linked 0)))

    (define (start-expander!)
      (unless linked-values (%start-expander (take-manifest!))))

    ;; The definitions of the macros that a script shares with its interaction environment.
    (define (script-macros) definitions)

    (define (linked-value index)
      (%vector-ref linked-values index))

    (define unassigned (%cons 'unassigned '()))

    ;; The cell of each variable, by the expander's number for it. A cell's car is the value.
    (define cells '#())

    ;; Lets go of the cells of the variables that no later form can name. Code that was compiled
    ;; before holds its cells itself.
    (define (collect-expander!)
      (let ((freed (%collect-expander)))
        (when freed
          (do ((index 0 (%fx+ index 1)))
              ((%eq? index (%vector-length freed)))
            (let ((number (%vector-ref freed index)))
              (when (%fx< number (%vector-length cells))
                (%vector-set! cells number #f)))))))

    (define (current-cells) cells)

    (define (cells-in-use)
      (collect-expander!)
      cells)

    (define (global-cell number)
      (unless (%fx< number (%vector-length cells))
        (let ((larger (%make-vector (%fx* 2 (%fx+ number 1)) #f)))
          (vector-copy! larger 0 cells)
          (set! cells larger)))
      (unless (%vector-ref cells number)
        (%vector-set! cells number (%cons unassigned '())))
      (%vector-ref cells number))))
