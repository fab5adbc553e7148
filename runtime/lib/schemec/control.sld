;;; Calls, multiple values and continuations.

(define-library (schemec control)
  (export procedure? apply values call-with-values dynamic-wind
          call-with-current-continuation (rename call-with-current-continuation call/cc))
  (import (schemec syntax) (schemec dynamic))
  (begin
    (define procedure? (%open-coded (lambda (x) (%procedure? x))))

    (define apply
      (%open-coded
       (case-lambda
         ((f list) (%apply f list))
         ((f a list) (%apply f a list))
         ((f a b list) (%apply f a b list))
         ((f a b c . more) (%apply f a b (splice-last c more))))))

    ;; Conses `first` and the elements of `more` onto the last of them, as `apply` does.
    (define (splice-last first more)
      (if (%null? more)
          first
          (%cons first (splice-last (%car more) (%cdr more)))))

    (define values
      (%open-coded
       (case-lambda
         ((a) a)
         ((a b) (%values a b))
         ((a b c) (%values a b c))
         (() (%values))
         ((a b c d) (%values a b c d))
         ((a b c d e) (%values a b c d e))
         ((a b c d e f) (%values a b c d e f))
         (all (%list->values all)))))

    (define call-with-values
      (%open-coded (lambda (producer consumer) (%call-with-values producer consumer))))

    (define call-with-current-continuation
      (%tail-calling
       (lambda (receiver)
         (check-procedure receiver)
         (%call-with-continuation
          (lambda (frames)
            (let ((wind (current-wind))
                  (handlers (current-handlers)))
              (define-syntax resume
                (syntax-rules ()
                  ((_ results) (begin (enter-environment! wind handlers) (%throw frames results)))))
              (define continuation
                (case-lambda
                  ((result) (resume result))
                  (results (resume (%apply values results)))))
              (receiver continuation)))))))))
