;;; The comparisons of R7RS, extended for SRFI 152 so that they hold of one string and of none.

(define-library (schemec strings comparisons extended)
  (export string=? string<? string>? string<=? string>=?
          string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?)
  (import (schemec syntax) (prefix (schemec strings) base:) (prefix (schemec unicode) base:))
  (begin
    (define-syntax define-extensions
      (syntax-rules ()
        ((_ (name related?) ...)
         (begin (define name
                  (case-lambda
                    ((a b) (related? a b))
                    (() #t)
                    ((a) (if (%string? a) #t (%fail "a string" a)))
                    ((a b . more) (%apply related? a b more))))
                ...))))

    (define-extensions
      (string=? base:string=?) (string<? base:string<?) (string>? base:string>?)
      (string<=? base:string<=?) (string>=? base:string>=?)
      (string-ci=? base:string-ci=?) (string-ci<? base:string-ci<?) (string-ci>? base:string-ci>?)
      (string-ci<=? base:string-ci<=?) (string-ci>=? base:string-ci>=?))))
