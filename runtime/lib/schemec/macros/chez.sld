;;; What Chez Scheme adds to `syntax-case`.

(define-library (schemec macros chez)
  (export syntax->vector datum with-implicit)
  (import (schemec syntax) (schemec vectors) (rnrs syntax-case) (only (schemec macros objects) unwrap))
  (begin
    (define (syntax->vector x)
      (let ((outermost (unwrap x)))
        (if (%vector? outermost) (vector-copy outermost) (%fail "a vector of syntax" x))))

    (define-syntax datum
      (syntax-rules ()
        ((_ template) (syntax->datum (syntax template)))))

    (define-syntax with-implicit
      (syntax-rules ()
        ((_ (context name ...) form . forms)
         (with-syntax ((name (datum->syntax (syntax context) 'name)) ...) form . forms))))))
