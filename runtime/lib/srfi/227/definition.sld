;;; SRFI 227's definitions of procedures with optional arguments.

(define-library (srfi 227 definition)
  (export define-optionals define-optionals*)
  (import (schemec syntax) (srfi 227))
  (begin
    (define-syntax define-optionals
      (syntax-rules ()
        ((_ (name . formals) form . forms) (define name (opt-lambda formals form . forms)))))

    (define-syntax define-optionals*
      (syntax-rules ()
        ((_ (name . formals) form . forms) (define name (opt*-lambda formals form . forms)))))))
