;;; Defining the procedures of two similar types at once, each under its own name for messages.

(define-library (schemec twins)
  (export define-twins)
  (import (schemec syntax))
  (begin
    ;; Defines two procedures from the same forms, in which (kind a b) is `a` for the first and `b`
    ;; for the second. `kind` comes before the parameters, or before the clauses of a `case-lambda`.
    (define-syntax define-twins
      (syntax-rules ()
        ((_ names (kind . parameters) form ...) (define-twins names kind (parameters form ...)))
        ((_ (first second) kind (parameters . forms) ...)
         (begin
           (define first
             (case-lambda (parameters (let-syntax ((kind (syntax-rules () ((_ a b) a)))) . forms)) ...))
           (define second
             (case-lambda (parameters (let-syntax ((kind (syntax-rules () ((_ a b) b)))) . forms)) ...))))))))
