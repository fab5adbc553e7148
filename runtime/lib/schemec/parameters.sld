;;; Parameters. Each keeps its current value in a variable, which `parameterize` swaps on the way
;;; in and out, so reading one takes constant time.

(define-library (schemec parameters)
  (export make-parameter parameterize parameter-for)
  (import (schemec syntax) (schemec dynamic))
  (begin
    ;; The parameter whose value is that of `variable`. It is a plain `case-lambda`, so a built-in
    ;; parameter costs nothing in a program that does not use it.
    (define-syntax parameter-for
      (syntax-rules ()
        ((_ variable convert)
         (case-lambda
           (() variable)
           ((request operand)
            (cond ((%eq? request '|swap parameter|)
                   (let ((old variable))
                     (set! variable operand)
                     old))
                  ((%eq? request '|convert for parameter|) (convert operand))
                  ((%eq? request '|is this a parameter?|) '|a parameter|)
                  (else (%fail "no arguments to a parameter" request))))))))

    (define make-parameter
      (case-lambda
        ((value) (make-parameter value (lambda (x) x)))
        ((initial convert)
         (let ((value (convert initial)))
           (define parameter (parameter-for value convert))
           parameter))))

    ;; Only a procedure of just these two clauses is asked, since asking means calling it.
    (define (converted parameter value)
      (unless (and (%procedure? parameter)
                   (%eq? (%accepted-counts parameter) #b101)
                   (%eq? (parameter '|is this a parameter?| #f) '|a parameter|))
        (%fail "a parameter" parameter))
      (parameter '|convert for parameter| value))

    (define (call-with-parameter parameter value thunk)
      (define (swap!)
        (set! value (parameter '|swap parameter| value)))
      (dynamic-wind swap! thunk swap!))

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
