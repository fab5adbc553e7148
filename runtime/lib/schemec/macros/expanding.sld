;;; `macroexpand` of a form that is computed. The expander itself takes one that is quoted.

(define-library (schemec macros expanding)
  (export macroexpand)
  (import (schemec syntax) (schemec eval)
          (schemec macros objects) (schemec macros renaming) (schemec macros support))
  (begin
    (define (macroexpand form)
      (cond ((current-expander) => (lambda (expand) (expand form)))
            ((current-use) (ask-for-form 'expand (current-use) (sealed form)))
            (else (expand-head (syntax->datum form)))))))
