;;; The transformers that work on plain lists and symbols: explicit renaming, implicit renaming, and
;;; `define-macro`.
;;;
;;; For one call, each identifier gets a symbol. That is its own name, unless another identifier has
;;; that, or the name must be left for the transformer. So `symbol?` and `eq?` work on the input, and
;;; yet hygiene and positions survive the trip.

(define-library (schemec macros renaming)
  (export er-macro-transformer ir-macro-transformer define-macro current-expander)
  (import (schemec syntax) (schemec dynamic) (schemec gensym) (schemec lists) (schemec mapping)
          (schemec equivalence) (schemec vectors) (srfi 69)
          (schemec macros objects) (schemec macros support))
  (begin
    ;; While such a transformer runs, this expands the macros at the head of one of its forms.
    (define expander #f)
    (define (current-expander) (and (current-translator) expander))

    ;; Transformers look for these with `eq?`, so all identifiers that mean one of them share its symbol.
    (define keywords '(else => quote quasiquote unquote unquote-splicing ... _ define lambda set! if let))

    ;; Calls `(transform form inject rename)`, where the last two make symbols for a name as it is
    ;; meant at the macro's use and at its definition. A symbol that the transformer writes itself
    ;; means the second if `renames-output?`, and otherwise the first.
    (define (call-with-symbols use renames-output? transform)
      (define keyword
        (let ((outermost (unwrap use)))
          (if (%pair? outermost)
              (%car outermost)
              (syntax-violation #f "this is syntax, not a variable" use))))
      (define site #f)
      ;; The identifier of each symbol, and for each name, its identifiers with their symbols.
      (define identifiers (make-hash-table eq?))
      (define symbols (make-hash-table eq?))
      ;; The syntax object of each pair and vector of the input, with the parts that it was given.
      (define origins (make-hash-table eq?))

      (define (at-use name) (datum->syntax keyword name))
      (define (at-definition name)
        (unless site (set! site (ask-for-form 'definition-site use use)))
        (in-context-of site name))
      (define as-written (if renames-output? at-definition at-use))

      (define (symbol-for identifier may-keep-name?)
        (let* ((name (unwrap identifier))
               (known (hash-table-ref/default symbols name '())))
          (cond ((assoc identifier known
                        (if (memq name keywords) free-identifier=? bound-identifier=?))
                 => cdr)
                (else
                 (let ((symbol (if (and may-keep-name? (%not (hash-table-exists? identifiers name)))
                                   name
                                   (gensym name))))
                   (hash-table-set! identifiers symbol identifier)
                   (hash-table-set! symbols name (%cons (%cons identifier symbol) known))
                   symbol)))))

      (define (identifier-for symbol)
        (or (hash-table-ref/default identifiers symbol #f) (as-written symbol)))

      ;; The first walk gives their own names to the identifiers that are written as the keyword is.
      (define (claim-names! x)
        (let ((outermost (unwrap x)))
          (cond ((%pair? outermost) (claim-names! (%car outermost)) (claim-names! (%cdr outermost)))
                ((%vector? outermost) (vector-for-each claim-names! outermost))
                ((and (%symbol? outermost) (bound-identifier=? x (at-use outermost)))
                 (symbol-for x #t)))))

      (define (plain x)
        (let ((outermost (unwrap x)))
          (if (%symbol? outermost)
              (symbol-for x (%not renames-output?))
              (let ((datum (with-parts outermost plain)))
                (unless (%eq? datum outermost)
                  (hash-table-set! origins datum (%cons x (with-parts datum (lambda (part) part)))))
                datum))))

      (define (input-changed?)
        (hash-table-fold origins
                         (lambda (datum origin changed?)
                           (or changed? (%not (same-parts? datum (%cdr origin)))))
                         #f))

      (define (wrapped output)
        (let ((reuses-input? (%not (input-changed?))))
          (let wrap ((x output))
            (cond ((%symbol? x) (identifier-for x))
                  ((and reuses-input? (%pair? x) (hash-table-ref/default origins x #f)) => car)
                  (else (with-parts x wrap))))))

      (define (naming place)
        (lambda (name)
          (let rename ((x name))
            (if (%symbol? x) (symbol-for (place (unwrap (identifier-for x))) #f) (with-parts x rename)))))

      (unless renames-output? (claim-names! use))
      (let ((form (plain use)) (outer expander))
        (set-translator! identifier-for)
        (set! expander (lambda (form) (plain (ask-for-form 'expand use (sealed (wrapped form))))))
        (let ((output (transform form (naming at-use) (naming at-definition))))
          (set! expander outer)
          (wrapped output))))

    (define (same-parts? a b)
      (if (%pair? a)
          (and (%eq? (%car a) (%car b)) (%eq? (%cdr a) (%cdr b)))
          (%not (memq #f (map eq? (vector->list a) (vector->list b))))))

    (define (same-meaning? a b)
      (if (and (identifier? a) (identifier? b)) (free-identifier=? a b) (eqv? a b)))

    (define (er-macro-transformer transform)
      (check-procedure transform)
      (lambda (use)
        (call-with-symbols use #f (lambda (form inject rename) (transform form rename same-meaning?)))))

    (define (ir-macro-transformer transform)
      (check-procedure transform)
      (lambda (use)
        (call-with-symbols use #t (lambda (form inject rename) (transform form inject same-meaning?)))))

    (define (unhygienic-transformer transform)
      (check-procedure transform)
      (lambda (use)
        (call-with-symbols use #f (lambda (form inject rename) (%apply transform (%cdr form))))))

    (define-syntax define-macro
      (syntax-rules ()
        ((_ (name . parameters) form . forms)
         (define-macro name (lambda parameters form . forms)))
        ((_ name procedure)
         (define-syntax name (unhygienic-transformer (let ((name procedure)) name))))))))
