;;; What the host says of an object that a transformer raised.

(define-library (schemec host failures)
  (export describe-failure)
  (import (schemec syntax) (schemec errors) (schemec output) (schemec ports)
          (rnrs conditions) (schemec macros objects) (schemec host tracing))
  (begin
    ;; Gives `#(message culprit backtrace)`. A syntax violation has a culprit, and no backtrace.
    (define (describe-failure object)
      (let ((failure (if (syntax-violation? object)
                         (describe-violation object)
                         (%vector (describe-raised (without-syntax object)) #f (backtrace)))))
        (forget-calls!)
        failure))

    (define (describe-violation violation)
      (let* ((subform (syntax-violation-subform violation))
             (culprit (or subform (syntax-violation-form violation)))
             (port (open-output-string)))
        (when (who-condition? violation)
          (display (condition-who violation) port)
          (display ": " port))
        (display (if (message-condition? violation) (condition-message violation) "invalid syntax")
                 port)
        ;; A subform that the transformer made has no position to show it by.
        (when (and subform (%not (syntax-object? subform)))
          (display " " port)
          (write (syntax->datum subform) port))
        (%vector (get-output-string port) (and (syntax-object? culprit) culprit) #f)))

    ;; The same error, with plain data for the syntax objects among its irritants.
    (define (without-syntax object)
      (let ((irritants (and (error-object? object) (error-object-irritants object))))
        (do ((rest irritants (%cdr rest))) ((%not (%pair? rest)) object)
          (when (syntax-object? (%car rest))
            (%set-car! rest (syntax->datum (%car rest)))))))))
