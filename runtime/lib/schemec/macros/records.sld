;;; Chez Scheme's `define-record`, and its and MIT Scheme's `define-structure`. They make up names, so
;;; each use needs a procedural macro.

(define-library (schemec macros records)
  (export define-record define-structure)
  (import (except (schemec syntax) define-record-type) (rnrs records syntactic)
          (schemec control) (schemec lists) (schemec mapping) (schemec vectors)
          (only (schemec macros objects) syntax->list syntax->datum datum->syntax unwrap with-parts))
  (begin
    ;; In `(_ context tree keyword . operands)`, this turns each vector of the tree into the name that
    ;; its strings and identifiers spell, and goes on with `(keyword tree . operands)`.
    (define (spell-names use)
      (define (text part)
        (let ((datum (syntax->datum part))) (if (%string? datum) datum (%symbol->string datum))))
      (let* ((operands (cdr (syntax->list use))) (context (car operands)) (rest (cddr operands)))
        (define (spelled tree)
          (let ((outermost (unwrap tree)))
            (cond ((%vector? outermost)
                   (datum->syntax context
                                  (%string->symbol (%join-strings (map text (vector->list outermost))))))
                  ((%pair? outermost) (with-parts outermost spelled))
                  (else tree))))
        (%cons (car rest) (%cons (spelled (cadr operands)) (cdr rest)))))

    ;; The `given` fields are the constructor's arguments, after those of the parent.
    (define-syntax define-named-record
      (syntax-rules ()
        ((_ name parents (given ...) ((computed init) ...) (spec ...))
         (begin (define-syntax spell spell-names)
                (spell name (#("make-" name) #(name "?") spec ...)
                       define-spelled-record name parents (given ...) ((computed init) ...))))))

    (define-syntax define-spelled-record
      (syntax-rules ()
        ((_ (make is? spec ...) name () (given ...) ())
         (define-record-type (name make is?) (fields spec ...)))
        ((_ (make is? spec ...) name () (given ...) ((computed init) ...))
         (define-record-type (name make is?)
           (fields spec ...)
           (protocol (lambda (new)
                       (lambda (given ...) (let* ((computed init) ...) (new given ... computed ...)))))))
        ((_ (make is? spec ...) name (base) (given ...) ((computed init) ...))
         (define-record-type (name make is?)
           (parent base)
           (fields spec ...)
           (protocol (extending (length '(given ...))
                                (lambda (new given ...)
                                  (let* ((computed init) ...) (new given ... computed ...)))))))))

    ;; A protocol that gives its last `count` arguments to `finish`, and the others to the parent.
    (define (extending count finish)
      (lambda (new-parent)
        (lambda arguments
          (let split ((inherited (reverse arguments)) (own '()) (count count))
            (cond ((%eq? count 0) (apply finish (apply new-parent (reverse inherited)) own))
                  ((%null? inherited) (%fail "an argument for each field" arguments))
                  (else (split (%cdr inherited) (%cons (%car inherited) own) (%fx- count 1))))))))

    ;; Gathers the name and the R6RS specification of each field. A type before a name is ignored.
    (define-syntax gather-fields
      (syntax-rules (immutable)
        ((_ name parents (given ...) computed specs ((immutable type ... field) . rest) later)
         (add-field (immutable field #(name "-" field))
                    name parents (given ... field) computed specs rest later))
        ((_ name parents (given ...) computed specs ((type ... field) . rest) later)
         (add-field (mutable field #(name "-" field) #("set-" name "-" field "!"))
                    name parents (given ... field) computed specs rest later))
        ((_ name parents given computed specs (field . rest) later)
         (gather-fields name parents given computed specs ((field) . rest) later))
        ((_ name parents given (computed ...) specs () (((immutable type ... field) init) . rest))
         (add-field (immutable field #(name "-" field))
                    name parents given (computed ... (field init)) specs () rest))
        ((_ name parents given (computed ...) specs () (((type ... field) init) . rest))
         (add-field (mutable field #(name "-" field) #("set-" name "-" field "!"))
                    name parents given (computed ... (field init)) specs () rest))
        ((_ name parents given computed specs () ((field init) . rest))
         (gather-fields name parents given computed specs () (((field) init) . rest)))
        ((_ name parents given computed specs () ())
         (define-named-record name parents given computed specs))))

    (define-syntax add-field
      (syntax-rules ()
        ((_ spec name parents given computed (earlier ...) rest later)
         (gather-fields name parents given computed (earlier ... spec) rest later))))

    (define-syntax define-record
      (syntax-rules ()
        ((_ name (field ...)) (define-record name (field ...) ()))
        ((_ name (field ...) (later ...)) (gather-fields name () () () () (field ...) (later ...)))
        ((_ name base (field ...)) (define-record name base (field ...) ()))
        ((_ name base (field ...) (later ...))
         (gather-fields name (base) () () () (field ...) (later ...)))))

    (define-syntax define-structure
      (syntax-rules ()
        ((_ (name field ...)) (define-record name (field ...)))
        ((_ (name field ...) ((later init) ...)) (define-record name (field ...) ((later init) ...)))
        ((_ (name option ...) . fields)
         (syntax-error "`define-structure` takes no options here:" (option ...)))
        ((_ name field ...) (gather-mit-fields name () field ...))))

    (define-syntax gather-mit-fields
      (syntax-rules ()
        ((_ name (known ...)) (define-record name (known ...)))
        ((_ name (known ...) (field . options) . rest) (gather-mit-fields name (known ... field) . rest))
        ((_ name (known ...) field . rest) (gather-mit-fields name (known ... field) . rest))))))
