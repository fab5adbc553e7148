;;; Time, the process context and the end of the program.

(define-library (schemec system)
  (export current-second current-jiffy jiffies-per-second features
          command-line get-environment-variable get-environment-variables
          exit emergency-exit finish)
  (import (schemec syntax) (schemec dynamic))
  (begin
    (define (current-second) (%current-second))
    (define (current-jiffy) (%elapsed-microseconds))
    (define (jiffies-per-second) 1000000)
    (define (features) (%features))

    (define (command-line) (%command-line))
    (define (get-environment-variable name) (%environment-variable name))
    (define (get-environment-variables) (%environment-variables))

    (define exit
      (case-lambda
        (() (exit #t))
        ((outcome) (unwind-all) (%exit outcome))))

    (define emergency-exit
      (case-lambda
        (() (%exit #t))
        ((outcome) (%exit outcome))))

    (define (finish) (%exit #t))))
