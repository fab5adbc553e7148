;;; Procedures whose last arguments are optional.

(define-library (schemec defaults)
  (export define-with-defaults)
  (import (schemec syntax))
  (begin
    ;; A default is evaluated at each call that needs it, and may refer to the arguments before it.
    (define-syntax define-with-defaults
      (syntax-rules ()
        ((_ (name . required) optionals . body)
         (define name (clauses-for name required optionals () body)))))

    (define-syntax clauses-for
      (syntax-rules ()
        ((_ name given () (clause ...) body) (case-lambda clause ... (given . body)))
        ((_ name (given ...) ((next default) . optionals) (clause ...) body)
         (clauses-for name (given ... next) optionals
                      (clause ... ((given ...) (name given ... default)))
                      body))))))
