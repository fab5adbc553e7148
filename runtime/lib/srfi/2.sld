;;; An `and` that binds.

(define-library (srfi 2)
  (export and-let*)
  (import (schemec syntax))
  (begin
    (define-syntax and-let*
      (syntax-rules ()
        ((_ ()) #t)
        ((_ () form ...) (let () form ...))
        ((_ ((variable expression))) expression)
        ((_ ((expression))) expression)
        ((_ (variable)) variable)
        ((_ ((variable expression) . more) form ...)
         (let ((variable expression)) (and variable (and-let* more form ...))))
        ((_ ((expression) . more) form ...) (and expression (and-let* more form ...)))
        ((_ (variable . more) form ...) (and variable (and-let* more form ...)))))))
