;;; Time, the process context and the end of the program.

(define-library (schemec system)
  (export current-second current-jiffy jiffies-per-second features
          command-line get-environment-variable get-environment-variables
          exit emergency-exit finish fail-at-end!)
  (import (schemec syntax) (schemec dynamic))
  (begin
    (define (current-second) (%current-second))
    (define (current-jiffy) (%elapsed-microseconds))
    (define (jiffies-per-second) 1000000)
    (define (features) (%features))

    (define (command-line) (%command-line))
    (define (get-environment-variable name) (%environment-variable name))
    (define (get-environment-variables) (%environment-variables))

    ;; The program ends with this outcome unless it names one. A failed test changes it.
    (define default-outcome #t)
    (define (fail-at-end!) (set! default-outcome #f))

    (define exit
      (case-lambda
        (() (unwind-all) (%exit default-outcome))
        ((outcome) (unwind-all) (%exit outcome))))

    (define emergency-exit
      (case-lambda
        (() (%exit default-outcome))
        ((outcome) (%exit outcome))))

    (define (finish) (%exit default-outcome))))
