;;; The forms of `(rnrs base)` that R7RS lacks, or gives another meaning.

(define-library (schemec r6rs syntax)
  (export let-syntax letrec-syntax identifier-syntax (rename %r6rs-quasiquote quasiquote))
  (import (schemec core))
  (begin
    (define-syntax identifier-syntax
      (syntax-rules (set!)
        ((_ template)
         (lambda (form)
           (syntax-case form ()
             ((_ . operands) #'(template . operands))
             (_ #'template))))
        ((_ (name template) ((set! target value) assignment))
         (make-variable-transformer
          (lambda (form)
            (syntax-case form (set!)
              ((set! target value) #'assignment)
              ((name . operands) #'(template . operands))
              (name #'template)))))))))
