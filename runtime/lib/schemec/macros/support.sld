;;; What the expander calls for procedural macros, and the rest of `(rnrs syntax-case)`.

(define-library (schemec macros support)
  (export match-pattern fill-template no-clause-matches spliced-syntax checked-transformer
          call-transformer current-use make-variable-transformer syntax-violation with-syntax)
  (import (schemec syntax) (only (schemec core) syntax-case) (schemec dynamic) (schemec lists)
          (schemec r6rs errors) (schemec macros objects) (schemec macros patterns))
  (begin
    (define-record-type variable-transformer
      (new-variable-transformer procedure)
      variable-transformer?
      (procedure transformer-procedure))

    (define (make-variable-transformer procedure)
      (check-procedure procedure)
      (new-variable-transformer procedure))

    (define (checked-transformer x)
      (if (or (%procedure? x) (variable-transformer? x)) x (%fail "a procedure" x)))

    ;; The input of the running transformer, or #f.
    (define use #f)
    (define (current-use) use)

    (define (call-transformer transformer form anchor assigns?)
      (let ((input (original form anchor)) (outer-use use) (outer-translator (current-translator)))
        (when (and assigns? (%not (variable-transformer? transformer)))
          (let ((name (%car (unwrap (%cdr (unwrap input))))))
            (syntax-violation (unwrap name) "this is syntax, not a variable" input name)))
        (dynamic-wind
         (lambda () (set! use input) (set-translator! #f))
         (lambda ()
           (sealed ((if (%procedure? transformer) transformer (transformer-procedure transformer))
                    input)))
         (lambda () (set! use outer-use) (set-translator! outer-translator)))))

    (define syntax-violation
      (case-lambda
        ((who message form) (syntax-violation who message form #f))
        ((who message form subform)
         (raise-syntax-violation (or who (name-of form)) message form subform))))

    (define (name-of form)
      (let* ((outermost (unwrap form))
             (name (if (%pair? outermost) (%car outermost) form)))
        (and (identifier? name) (syntax->datum name))))

    (define (no-clause-matches input)
      (syntax-violation #f "this matches no clause of `syntax-case`" input))

    (define (spliced-syntax x)
      (or (syntax->list x) (syntax-violation 'unsyntax-splicing "expected a list" x)))

    (define-syntax with-syntax
      (syntax-rules ()
        ((_ ((pattern value)) form . forms)
         (syntax-case value () (pattern (let () form . forms))))
        ((_ ((pattern value) ...) form . forms)
         (syntax-case (list value ...) () ((pattern ...) (let () form . forms))))))))
