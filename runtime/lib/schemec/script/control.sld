;;; The constants and forms that Chez Scheme and MIT Scheme add to the language.

(define-library (schemec script control)
  (export true false void fluid-let named-lambda record-case with-values command-line-arguments
          collect optimize-level print-gensym print-graph collect-request-handler eval-when identity
          (rename lambda λ) (rename cond exclusive-cond) with-interrupts-disabled
          (rename with-interrupts-disabled critical-section) (rename begin pariah))
  (import (schemec syntax) (schemec control) (schemec lists) (schemec parameters) (schemec system))
  (begin
    (define true #t)
    (define false #f)

    (define void (%open-coded (lambda ignored (if #f #f))))

    (define (identity x) x)

    (define (command-line-arguments) (cdr (command-line)))

    ;; Every generation is collected, whichever are named.
    (define (collect . generations) (%collect-garbage) (void))

    ;; Scripts set these parameters of Chez Scheme, which have nothing to act on here.
    (define level 2)
    (define gensyms-in-full? #f)
    (define labels-sharing? #f)
    (define on-collection-request collect)
    (define optimize-level (parameter-for level values))
    (define print-gensym (parameter-for gensyms-in-full? values))
    (define print-graph (parameter-for labels-sharing? values))
    (define collect-request-handler (parameter-for on-collection-request values))

    ;; Chez Scheme runs a script from its source, so what is only for its compiler is left out.
    (define-syntax eval-when
      (syntax-rules (compile)
        ((_ (compile) form ...) (begin))
        ((_ (situation ...) form ...) (begin form ...))))

    ;; Nothing interrupts a program here.
    (define-syntax with-interrupts-disabled
      (syntax-rules ()
        ((_ form . forms) (let () form . forms))))

    (define-syntax fluid-let
      (syntax-rules ()
        ((_ ((name value) ...) form . forms) (swap-around ((name value) ...) () form . forms))))

    ;; Gives each binding a variable for the value that is not in effect.
    (define-syntax swap-around
      (syntax-rules ()
        ((_ ((name value) . bindings) (named ...) . body)
         (swap-around bindings (named ... (name value other)) . body))
        ((_ () ((name value other) ...) . body)
         (let ((other value) ...)
           (define (swap!) (let ((old name)) (set! name other) (set! other old)) ... #f)
           (dynamic-wind swap! (lambda () . body) swap!)))))

    (define-syntax named-lambda
      (syntax-rules ()
        ((_ (name . formals) form . forms) (let ((name (lambda formals form . forms))) name))))

    (define-syntax with-values
      (syntax-rules ()
        ((_ expression consumer) (call-with-values (lambda () expression) consumer))))

    (define-syntax record-case
      (syntax-rules ()
        ((_ expression clause ...) (let ((subject expression)) (record-clauses subject clause ...)))))

    (define-syntax record-clauses
      (syntax-rules (else)
        ((_ subject) (void))
        ((_ subject (else . body)) (let () . body))
        ((_ subject ((key ...) formals . body) . clauses)
         (if (memv (car subject) '(key ...))
             (apply (lambda formals . body) (cdr subject))
             (record-clauses subject . clauses)))
        ((_ subject (key . rest) . clauses) (record-clauses subject ((key) . rest) . clauses))))))
