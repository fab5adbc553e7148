;;; Character properties and case. ASCII is settled here, and the rest in the runtime.

(define-library (schemec unicode)
  (export char-alphabetic? char-numeric? char-whitespace? char-upper-case? char-lower-case?
          digit-value char-upcase char-downcase char-foldcase
          char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=?
          string-upcase string-downcase string-foldcase
          string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?)
  (import (schemec syntax) (schemec arguments))
  (begin
    (define-syntax define-by-code
      (syntax-rules ()
        ((_ (name char code) ascii other)
         (define (name char)
           (let ((code (%char->fixnum char)))
             (if (%fx< code 128) ascii (%cold other)))))))

    (define-syntax among?
      (syntax-rules ()
        ((_ code first count) (%fx-below? (%fx- code (%char->fixnum first)) count))))

    ;; The codes of the two cases of an ASCII letter differ only in the bit worth 32.
    (define-syntax flip-case
      (syntax-rules ()
        ((_ char code first) (if (among? code first 26) (%fixnum->char (%fx-xor code 32)) char))))

    (define-by-code (char-alphabetic? char code)
      (among? (%fx-or code 32) #\a 26)
      (%char-alphabetic? char))

    (define-by-code (char-numeric? char code)
      (among? code #\0 10)
      (%fixnum? (%digit-value char)))

    (define-by-code (char-whitespace? char code)
      (or (%eq? char #\space) (among? code #\tab 5))
      (%char-whitespace? char))

    (define-by-code (digit-value char code)
      (and (among? code #\0 10) (%fx- code (%char->fixnum #\0)))
      (%digit-value char))

    (define-by-code (char-upper-case? char code) (among? code #\A 26) (%char-upper-case? char))
    (define-by-code (char-lower-case? char code) (among? code #\a 26) (%char-lower-case? char))
    (define-by-code (char-upcase char code) (flip-case char code #\a) (%char-upcase char))
    (define-by-code (char-downcase char code) (flip-case char code #\A) (%char-downcase char))
    (define-by-code (char-foldcase char code) (flip-case char code #\A) (%char-foldcase char))

    (define (folded-code char)
      (%char->fixnum (char-foldcase char)))

    (define-comparison (char-ci=? a b) (%eq? (folded-code a) (folded-code b)))
    (define-comparison (char-ci<? a b) (%fx< (folded-code a) (folded-code b)))
    (define-comparison (char-ci>? a b) (%fx< (folded-code b) (folded-code a)))
    (define-comparison (char-ci<=? a b) (%fx<= (folded-code a) (folded-code b)))
    (define-comparison (char-ci>=? a b) (%fx<= (folded-code b) (folded-code a)))

    (define (string-upcase string) (%string-upcase string))
    (define (string-downcase string) (%string-downcase string))
    (define (string-foldcase string) (%string-foldcase string))

    (define (folded-less? a b)
      (%string-less? (%string-foldcase a) (%string-foldcase b)))

    (define-comparison (string-ci=? a b) (%string-equal? (%string-foldcase a) (%string-foldcase b)))
    (define-comparison (string-ci<? a b) (folded-less? a b))
    (define-comparison (string-ci>? a b) (folded-less? b a))
    (define-comparison (string-ci<=? a b) (%not (folded-less? b a)))
    (define-comparison (string-ci>=? a b) (%not (folded-less? a b)))))
