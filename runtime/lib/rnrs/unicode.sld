;;; R6RS's procedures on Unicode.

(define-library (rnrs unicode)
  (export char-upcase char-downcase char-titlecase char-foldcase
          char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=?
          char-alphabetic? char-numeric? char-whitespace?
          char-upper-case? char-lower-case? char-title-case? char-general-category
          string-upcase string-downcase string-titlecase string-foldcase
          string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?
          string-normalize-nfd string-normalize-nfkd string-normalize-nfc string-normalize-nfkc)
  (import (schemec syntax) (schemec unicode))
  (begin
    (define (char-general-category char)
      (%vector-ref '#(Lu Ll Lt Lm Lo Mn Mc Me Nd Nl No Pc Pd Ps Pe Pi Pf Po
                      Sm Sc Sk So Zs Zl Zp Cc Cf Cs Co Cn)
                   (%general-category char)))

    (define (char-title-case? char) (%eq? (char-general-category char) 'Lt))
    (define (char-titlecase char) (%char-titlecase char))
    (define (string-titlecase string) (%string-titlecase string))

    (define (string-normalize-nfd string) (%string-normalize string #f #f))
    (define (string-normalize-nfkd string) (%string-normalize string #t #f))
    (define (string-normalize-nfc string) (%string-normalize string #f #t))
    (define (string-normalize-nfkc string) (%string-normalize string #t #t))))
