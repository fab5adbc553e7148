;;; SRFI 227: optional arguments.

(define-library (srfi 227)
  (export opt-lambda opt*-lambda let-optionals let-optionals*)
  (import (schemec syntax) (only (schemec control) apply))
  (begin
    ;; Builds a `case-lambda` with a clause for each count of arguments, which calls `self` with one
    ;; more. The `seen` parameters of those clauses have the user's names only if `visible?`, since
    ;; the defaults of `opt-lambda` must not see them.
    (define-syntax gather-clauses
      (syntax-rules ()
        ((_ visible? self ((name default) . formals) (seen ...) names (clause ...) body)
         (add-parameter visible? name self formals (seen ...) names
                        (clause ... ((seen ...) (self seen ... default))) body))
        ((_ visible? self (name . formals) seen names () body)
         (add-parameter visible? name self formals seen names () body))
        ((_ visible? self (name . formals) seen names clauses body)
         (syntax-error "a parameter after an optional one must be (name default), not" name))
        ((_ visible? self rest seen (name ...) (clause ...) body)
         (letrec ((self (case-lambda clause ... ((name ... . rest) . body)))) self))))

    (define-syntax add-parameter
      (syntax-rules ()
        ((_ #t name self formals (seen ...) (names ...) clauses body)
         (gather-clauses #t self formals (seen ... name) (names ... name) clauses body))
        ((_ #f name self formals (seen ...) (names ...) clauses body)
         (gather-clauses #f self formals (seen ... hidden) (names ... name) clauses body))))

    (define-syntax opt-lambda
      (syntax-rules ()
        ((_ formals form . forms) (gather-clauses #f opt-lambda formals () () () (form . forms)))))

    (define-syntax opt*-lambda
      (syntax-rules ()
        ((_ formals form . forms) (gather-clauses #t opt*-lambda formals () () () (form . forms)))))

    (define-syntax let-optionals
      (syntax-rules ()
        ((_ arguments formals form . forms) (apply (opt-lambda formals form . forms) arguments))))

    (define-syntax let-optionals*
      (syntax-rules ()
        ((_ arguments formals form . forms) (apply (opt*-lambda formals form . forms) arguments))))))
