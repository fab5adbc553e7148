;;; How many arguments a procedure accepts.

(define-library (schemec arity)
  (export accepts? set-interpreter-accepts!)
  (import (schemec syntax))
  (begin
    ;; A procedure that `eval` made takes any count and checks it itself, so only the interpreter
    ;; can answer for it. The interpreter installs this hook, so a program without one pays nothing.
    (define interpreter-accepts? #f)

    (define (set-interpreter-accepts! answer)
      (set! interpreter-accepts? answer))

    ;; Whether `procedure` has a clause for `count` arguments, where `count` is below 16.
    (define (accepts? procedure count)
      (if (and interpreter-accepts? (%interpreted? procedure))
          (interpreter-accepts? procedure count)
          (%eq? (%fx-and (%fx-shift-right (%accepted-counts procedure) count) 1) 1)))))
