;;; SRFI 31: an expression that refers to itself.

(define-library (srfi 31)
  (export rec)
  (import (schemec syntax))
  (begin
    (define-syntax rec
      (syntax-rules ()
        ((_ (name . formals) form . forms) (rec name (lambda formals form . forms)))
        ((_ name expression) (letrec ((name expression)) name))))))
