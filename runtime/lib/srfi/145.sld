;;; SRFI 145: assumptions. They are always checked.

(define-library (srfi 145)
  (export assume)
  (import (schemec syntax) (schemec errors))
  (begin
    (define-syntax assume
      (syntax-rules ()
        ((_ test message ...) (or test (error "an assumption is false:" 'test message ...)))))))
