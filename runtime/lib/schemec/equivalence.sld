;;; Equivalence, booleans and symbols.

(define-library (schemec equivalence)
  (export eq? eqv? equal? not boolean? boolean=? symbol? symbol=? symbol->string string->symbol)
  (import (schemec syntax) (schemec arguments))
  (begin
    (define eq? (%open-coded (lambda (a b) (%eq? a b))))
    (define eqv? (%open-coded (lambda (a b) (%eqv? a b))))

    ;; Both arguments are tested, so that an immediate constant on either side reduces a call to
    ;; `eq?`.
    (define equal?
      (%open-coded
       (lambda (a b)
         (cond ((%eq? a b) #t)
               ((%immediate? b) #f)
               ((%immediate? a) #f)
               (else (%equal? a b))))))

    (define not (%open-coded (lambda (x) (%not x))))
    (define boolean? (%open-coded (lambda (x) (%boolean? x))))

    (define-comparison (boolean=? a b)
      (%check (%boolean? a) "a boolean")
      (%check (%boolean? b) "a boolean")
      (%eq? a b))

    (define symbol? (%open-coded (lambda (x) (%symbol? x))))

    (define-comparison (symbol=? a b)
      (%check (%symbol? a) "a symbol")
      (%check (%symbol? b) "a symbol")
      (%eq? a b))

    (define symbol->string (%open-coded (lambda (symbol) (%symbol->string symbol))))
    (define string->symbol (%open-coded (lambda (string) (%string->symbol string))))))
