;;; Parameters. Each keeps its current value in a variable, which `parameterize` swaps on the way
;;; in and out, so reading one takes constant time.

(define-library (schemec parameters)
  (export make-parameter parameterize parameter-for)
  (import (schemec syntax) (schemec dynamic))
  (begin
    ;; `parameterize` works by calling a parameter with one of these two requests. It hands them
    ;; only to what `%parameter` has marked, so no other code can get hold of one.

    ;; Asks for `value` as the parameter's converter gives it.
    (define-record-type conversion
      (make-conversion value)
      conversion?
      (value conversion-value))

    ;; Asks the parameter to exchange its value with this one. Whichever binding is not in effect
    ;; waits here, so an assignment stays with the binding that it was made to.
    (define-record-type exchange
      (make-exchange value)
      exchange?
      (value exchange-value set-exchange-value!))

    ;; The parameter whose value is that of `variable`. It is a plain `case-lambda`, so a built-in
    ;; parameter costs nothing in a program that does not use it.
    (define-syntax parameter-for
      (syntax-rules ()
        ((_ variable convert)
         (%parameter
          (case-lambda
            (() variable)
            ((argument)
             (cond ((exchange? argument)
                    (let ((old variable))
                      (set! variable (exchange-value argument))
                      (set-exchange-value! argument old)))
                   ((conversion? argument) (convert (conversion-value argument)))
                   (else (set! variable (convert argument))))))))))

    (define make-parameter
      (case-lambda
        ((value) (make-parameter value (lambda (x) x)))
        ((initial convert)
         (let ((value (convert initial)))
           (define parameter (parameter-for value convert))
           parameter))))

    (define (converted parameter value)
      (unless (%parameter? parameter) (%fail "parameter" parameter))
      (parameter (make-conversion value)))

    (define (call-with-parameter parameter value thunk)
      (let ((exchange (make-exchange value)))
        (define (swap!) (parameter exchange))
        (dynamic-wind swap! thunk swap!)))

    ;; Every value is converted before any takes effect.
    (define-syntax evaluate-bindings
      (syntax-rules ()
        ((_ () ready body) (install-bindings ready body))
        ((_ ((parameter-form value-form) . more) ready body)
         (let* ((parameter parameter-form)
                (value (converted parameter value-form)))
           (evaluate-bindings more ((parameter value) . ready) body)))))

    (define-syntax install-bindings
      (syntax-rules ()
        ((_ () body) body)
        ((_ ((parameter value) . more) body)
         (install-bindings more (call-with-parameter parameter value (lambda () body))))))

    (define-syntax parameterize
      (syntax-rules ()
        ((_ ((parameter value) ...) form more ...)
         (evaluate-bindings ((parameter value) ...) () (let () form more ...)))))))
