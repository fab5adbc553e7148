;;; Syntax objects.
;;;
;;; An *original* stands for a form of the expander's, and is opened a level at a time. Any other is a
;;; datum, whose symbols take the context of such a form. An anchor is a pair of a handle, which keeps
;;; the form alive, and the procedure that puts requests to the expander:
;;;
;;; | Request | Answer |
;;; |---|---|
;;; | `open` | The atom that an original is, or the numbers of its parts in a pair or vector |
;;; | `strip` | Its datum |
;;; | `same-meaning?`, `same-binder?` | How two opened identifiers compare |
;;; | `definition-site` | A pair of a form and a handle, for where the running macro was defined |
;;; | `expand` | The same for a sealed form with its macros expanded, or a message |
;;;
;;; Compiled code has no expander, so its identifiers have no anchor. In place of a form, each has a
;;; pair of its marks and its binding. A temporary has neither, and its name alone sets it apart.

(define-library (schemec macros objects)
  (export syntax-object? original identifier-at sealed unwrap with-parts in-context-of ask-for-form
          identifier? syntax->datum datum->syntax free-identifier=? bound-identifier=?
          generate-temporaries syntax->list current-translator set-translator!)
  (import (schemec syntax) (schemec gensym) (schemec lists) (schemec mapping) (schemec errors))
  (begin
    ;; `runtime/src/eval/syntax.rs` reads these fields, in this order.
    (define-record-type syntax
      (make-syntax datum original? form anchor)
      syntax-object?
      (datum syntax-datum set-syntax-datum!)
      (original? original?)
      (form syntax-form)
      (anchor syntax-anchor))

    (define unopened (%cons 'unopened '()))

    (define (original form anchor) (make-syntax unopened #t form anchor))

    ;; The identifier that `#(name symbol form key)` in a pattern or template stands for.
    (define (identifier-at name anchor)
      (make-syntax (%vector-ref name 1) #f (%vector-ref name (if anchor 2 3)) anchor))

    ;; An output as the expander takes it, which shows it the type of syntax objects.
    (define (sealed output) (make-syntax output #f #f #f))

    (define (ask request object other)
      ((%cdr (syntax-anchor object)) request object other))

    ;; Puts a request about `subject` through the anchor of `object`, and gives the form of the answer.
    (define (ask-for-form request object subject)
      (let* ((examine (%cdr (syntax-anchor object)))
             (answer (examine request subject #f)))
        (if (%pair? answer)
            (original (%car answer) (%cons (%cdr answer) examine))
            (raise-syntax-error (or answer "no macro is running")))))

    (define (in-context-of template datum)
      (if (or (syntax-object? datum) (%null? datum))
          datum
          (make-syntax datum #f (syntax-form template) (syntax-anchor template))))

    ;; The outermost level of `x`: an atom, or a pair or vector of syntax.
    (define (unwrap x)
      (cond ((%not (syntax-object? x)) x)
            ((original? x)
             (when (%eq? (syntax-datum x) unopened)
               (set-syntax-datum! x (with-parts (ask 'open x #f)
                                                (lambda (form) (original form (syntax-anchor x))))))
             (syntax-datum x))
            ((syntax-object? (syntax-datum x)) (unwrap (syntax-datum x)))
            (else (with-parts (syntax-datum x) (lambda (part) (in-context-of x part))))))

    (define (with-parts datum change)
      (cond ((%pair? datum) (%cons (change (%car datum)) (change (%cdr datum))))
            ((%vector? datum) (vector-map change datum))
            (else datum)))

    ;; While a transformer that works on plain symbols runs, this gives the identifier of a symbol.
    (define translator #f)
    (define (current-translator) translator)
    (define (set-translator! new) (set! translator new))

    (define (translated x)
      (if (and translator (%symbol? x)) (translator x) x))

    (define (identifier? x)
      (let ((x (translated x)))
        (and (syntax-object? x) (%symbol? (unwrap x)))))

    (define (checked-identifier x)
      (if (identifier? x) (translated x) (%fail "an identifier" x)))

    (define (syntax->datum x)
      (cond ((%not (syntax-object? x))
             (if (and translator (%symbol? x)) (unwrap (translator x)) (with-parts x syntax->datum)))
            ((%not (original? x)) (without-syntax (syntax-datum x)))
            ((%symbol? (syntax-datum x)) (syntax-datum x))
            (else (ask 'strip x #f))))

    (define (without-syntax datum)
      (if (syntax-object? datum) (syntax->datum datum) (with-parts datum without-syntax)))

    (define (datum->syntax template datum)
      (let ((template (checked-identifier template)))
        (in-context-of template datum)))

    ;; The marks or the binding that compiled code knows of an identifier, or #f.
    (define (key-part part identifier)
      (and (%pair? (syntax-form identifier)) (part (syntax-form identifier))))

    (define (free-identifier=? a b)
      (let ((a (checked-identifier a)) (b (checked-identifier b)))
        (cond ((and (syntax-anchor a) (syntax-anchor b)) (ask 'same-meaning? a b))
              ((and (key-part cdr a) (key-part cdr b) (%not (%eq? (syntax-form a) (syntax-form b))))
               (%eq? (key-part cdr a) (key-part cdr b)))
              (else (%eq? (unwrap a) (unwrap b))))))

    (define (bound-identifier=? a b)
      (let ((a (checked-identifier a)) (b (checked-identifier b)))
        (and (%eq? (unwrap a) (unwrap b))
             (if (and (syntax-anchor a) (syntax-anchor b))
                 (ask 'same-binder? a b)
                 (%eq? (or (key-part car a) 0) (or (key-part car b) 0))))))

    ;; The elements of a list of syntax, which may be wrapped at any level, or #f if it is improper.
    (define (syntax->list x)
      (let loop ((rest (unwrap x)) (elements '()))
        (cond ((%pair? rest) (loop (unwrap (%cdr rest)) (%cons (%car rest) elements)))
              (else (and (%null? rest) (reverse elements))))))

    (define (generate-temporaries items)
      (map (lambda (item) (make-syntax (gensym "t") #f #f #f))
           (or (syntax->list items) (%fail "a list" items))))))
