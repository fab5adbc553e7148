;;; The forms of `(rnrs base)` that R7RS lacks, or gives another meaning.

(define-library (schemec r6rs syntax)
  (export (rename %r6rs-let-syntax let-syntax) (rename %r6rs-letrec-syntax letrec-syntax)
          (rename %r6rs-quasiquote quasiquote) identifier-syntax)
  (import (schemec core) (schemec macros support))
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
