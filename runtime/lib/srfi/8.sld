;;; Binding the values of one expression.

(define-library (srfi 8)
  (export receive)
  (import (schemec syntax))
  (begin
    (define-syntax receive
      (syntax-rules ()
        ((_ formals expression form more ...) (let-values ((formals expression)) form more ...))))))
