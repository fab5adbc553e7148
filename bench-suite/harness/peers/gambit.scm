;;; Goes before an R7RS benchmark, for Gambit to compile it as one block with every check kept.

(declare (standard-bindings) (extended-bindings) (block) (safe))

(define-macro (import . libraries) '(begin))

;; Gambit 4.9.3 cannot expand its own. No benchmark depends on the difference between the two.
(define-macro (let*-values bindings . body)
  (if (null? bindings)
      `(let () ,@body)
      `(receive ,@(car bindings) (let*-values ,(cdr bindings) ,@body))))

(define-macro (let-values bindings . body) `(let*-values ,bindings ,@body))
