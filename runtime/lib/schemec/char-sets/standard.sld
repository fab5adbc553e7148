;;; The standard character sets, by the properties that SRFI 14's note of 2019 gives them.

(define-library (schemec char-sets standard)
  (export char-set:lower-case char-set:upper-case char-set:title-case char-set:letter
          char-set:digit char-set:letter+digit char-set:graphic char-set:printing
          char-set:whitespace char-set:iso-control char-set:punctuation char-set:symbol
          char-set:hex-digit char-set:blank general-category in-categories?)
  (import (schemec syntax) (schemec unicode) (only (schemec char-sets) listed-set described-set))
  (begin
    (define (general-category char)
      (%vector-ref '#(Lu Ll Lt Lm Lo Mn Mc Me Nd Nl No Pc Pd Ps Pe Pi Pf Po Sm Sc Sk So
                      Zs Zl Zp Cc Cf Cs Co Cn)
                   (%general-category char)))

    (define-syntax in-categories?
      (syntax-rules ()
        ((_ char category ...) (case (general-category char) ((category ...) #t) (else #f)))))

    (define-syntax define-described
      (syntax-rules ()
        ((_ (name char) test) (define name (described-set (lambda (char) test))))))

    (define (graphic? char) (%not (in-categories? char Cn Co Cs Cf Cc Zp Zl Zs)))

    (define-described (char-set:lower-case char) (char-lower-case? char))
    (define-described (char-set:upper-case char) (char-upper-case? char))
    (define-described (char-set:title-case char) (in-categories? char Lt))
    (define-described (char-set:letter char) (char-alphabetic? char))
    (define-described (char-set:digit char) (char-numeric? char))
    (define-described (char-set:letter+digit char) (or (char-alphabetic? char) (char-numeric? char)))
    (define-described (char-set:graphic char) (graphic? char))
    (define-described (char-set:printing char) (or (graphic? char) (char-whitespace? char)))
    (define-described (char-set:whitespace char) (char-whitespace? char))
    (define-described (char-set:punctuation char) (in-categories? char Pc Pd Ps Pe Pi Pf Po))
    (define-described (char-set:symbol char) (in-categories? char Sm Sc Sk So))
    (define-described (char-set:blank char) (or (%eq? char #\tab) (in-categories? char Zs)))

    (define char-set:iso-control (listed-set '#(0 #x20 #x7F #xA0)))
    (define char-set:hex-digit (listed-set '#(#x30 #x3A #x41 #x47 #x61 #x67)))))
