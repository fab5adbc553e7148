;;; The core forms, and those derived from them.
;;;
;;; A macro that recurses takes its remaining operands as a dotted tail, which is neither walked
;;; nor copied, so a form of any length expands in linear time.

(define-library (schemec syntax)
  (export begin case-lambda cond-expand define define-record-type define-syntax if include
          include-ci lambda let-syntax letrec letrec* letrec-syntax quasiquote quote set!
          syntax-error syntax-rules => ... else _ unquote unquote-splicing
          and case cond define-values do let let* let*-values let-values or unless when)
  (import (schemec core))
  (begin
    (define-syntax let
      (syntax-rules ()
        ((_ ((name value) ...) form . forms)
         ((lambda (name ...) form . forms) value ...))
        ((_ label ((name value) ...) form . forms)
         ((letrec ((label (lambda (name ...) form . forms))) label) value ...))))

    (define-syntax let*
      (syntax-rules ()
        ((_ () form . forms) (let () form . forms))
        ((_ ((name value)) form . forms) (let ((name value)) form . forms))
        ((_ ((name value) . bindings) form . forms)
         (let ((name value)) (let* bindings form . forms)))))

    (define-syntax and
      (syntax-rules ()
        ((_) #t)
        ((_ test) test)
        ((_ test . tests) (if test (and . tests) #f))))

    (define-syntax or
      (syntax-rules ()
        ((_) #f)
        ((_ test) test)
        ((_ test . tests) (let ((value test)) (if value value (or . tests))))))

    (define-syntax when
      (syntax-rules ()
        ((_ test form . forms) (if test (begin form . forms)))))

    (define-syntax unless
      (syntax-rules ()
        ((_ test form . forms) (if test (%unspecified) (begin form . forms)))))

    (define-syntax cond
      (syntax-rules ()
        ((_ clause . clauses) (cond-clauses clause . clauses))))

    (define-syntax cond-clauses
      (syntax-rules (else =>)
        ((_) (%unspecified))
        ((_ (else form . forms)) (begin form . forms))
        ((_ (test => receiver) . clauses)
         (let ((value test)) (if value (receiver value) (cond-clauses . clauses))))
        ((_ (test form . forms) . clauses)
         (if test (begin form . forms) (cond-clauses . clauses)))
        ((_ (test)) test)
        ((_ (test) . clauses) (or test (cond-clauses . clauses)))
        ((_ clause . clauses)
         (syntax-error "a clause of `cond` must be (test expression ...), not" clause))))

    (define-syntax case
      (syntax-rules ()
        ((_ expression clause . clauses)
         (let ((key expression)) (case-clauses key clause . clauses)))))

    (define-syntax case-clauses
      (syntax-rules (else)
        ((_ key) (%unspecified))
        ((_ key (else form . forms)) (case-result key form . forms))
        ((_ key ((datum ...) form . forms) . clauses)
         (if (one-of? key datum ...) (case-result key form . forms) (case-clauses key . clauses)))
        ((_ key clause . clauses)
         (syntax-error
          "a clause of `case` must be ((datum ...) expression ...) or a final `else`, not" clause))))

    (define-syntax case-result
      (syntax-rules (=>)
        ((_ key => receiver) (receiver key))
        ((_ key . forms) (begin . forms))))

    (define-syntax one-of?
      (syntax-rules ()
        ((_ key) #f)
        ((_ key datum) (%eqv? key 'datum))
        ((_ key datum . data) (if (%eqv? key 'datum) #t (one-of? key . data)))))

    (define-syntax do
      (syntax-rules ()
        ((_ ((name initial . step) ...) (test . results) command ...)
         (let turn ((name initial) ...)
           (if test
               (do-results . results)
               (begin command ... (turn (do-step name . step) ...)))))))

    (define-syntax do-results
      (syntax-rules ()
        ((_) (%unspecified))
        ((_ . results) (begin . results))))

    (define-syntax do-step
      (syntax-rules ()
        ((_ name) name)
        ((_ name step) step)
        ((_ name . steps) (syntax-error "`do` takes at most one step for the variable" name))))

    (define-syntax let*-values
      (syntax-rules ()
        ((_ () form . forms) (let () form . forms))
        ((_ ((names value) . bindings) form . forms)
         (%call-with-values (lambda () value) (lambda names (let*-values bindings form . forms))))))

    (define-syntax let-values
      (syntax-rules ()
        ((_ ((names value)) form . forms)
         (%call-with-values (lambda () value) (lambda names form . forms)))
        ((_ ((names value) ...) form . forms)
         (close-producers ((names value) ...) () (let () form . forms)))))

    ;; Each value becomes a thunk before any name is bound, so that none can see those names.
    (define-syntax close-producers
      (syntax-rules ()
        ((_ ((names value) . bindings) closed body)
         (let ((producer (lambda () value)))
           (close-producers bindings ((names producer) . closed) body)))
        ((_ () ((names producer) . closed) body)
         (close-producers () closed (%call-with-values producer (lambda names body))))
        ((_ () () body) body)))

    ;; The values pass through pairs, so that no variable has to be assigned.
    (define-syntax define-values
      (syntax-rules ()
        ((_ names expression)
         (begin
           (define all (%call-with-values (lambda () expression) (lambda names (pair-up . names))))
           (define-each names all)))))

    (define-syntax pair-up
      (syntax-rules ()
        ((_) '())
        ((_ name . names) (%cons name (pair-up . names)))
        ((_ . rest) rest)))

    (define-syntax define-each
      (syntax-rules ()
        ((_ () pairs) (begin))
        ((_ (name) pairs) (define name (%car pairs)))
        ((_ (name . names) pairs)
         (begin (define name (%car pairs))
                (define others (%cdr pairs))
                (define-each names others)))
        ((_ rest pairs) (define rest pairs))))))
