;;; Comparing ranges of strings, as in SRFI 13.

(define-library (schemec strings comparing)
  (export string-compare string= string<> string< string> string<= string>=
          string-compare-ci string-ci= string-ci<> string-ci< string-ci> string-ci<= string-ci>=)
  (import (schemec syntax) (only (schemec unicode) char-foldcase) (schemec strings substrings))
  (begin
    (define-syntax define-compare
      (syntax-rules ()
        ((_ name prefix-length fold)
         (define-with-two-ranges (name a b if-less if-same if-greater) (a-start a-end b-start b-end)
           (let* ((count (prefix-length a b a-start a-end b-start b-end))
                  (i (%fx+ a-start count))
                  (j (%fx+ b-start count)))
             (cond ((%eq? i a-end) (if (%eq? j b-end) (if-same i) (if-less i)))
                   ((%eq? j b-end) (if-greater i))
                   ((%fx< (%char->fixnum (fold (%string-ref a i)))
                          (%char->fixnum (fold (%string-ref b j))))
                    (if-less i))
                   (else (if-greater i))))))))

    (define-compare string-compare string-prefix-length begin)
    (define-compare string-compare-ci string-prefix-length-ci char-foldcase)

    (define (yes index) #t)
    (define (no index) #f)

    (define-syntax define-relations
      (syntax-rules ()
        ((_ (name name-ci . outcomes) ...)
         (begin (begin (define-relation name string-compare . outcomes)
                       (define-relation name-ci string-compare-ci . outcomes))
                ...))))

    (define-syntax define-relation
      (syntax-rules ()
        ((_ name compare less same greater)
         (define-with-two-ranges (name a b) (a-start a-end b-start b-end)
           (compare a b less same greater a-start a-end b-start b-end)))))

    (define-relations
      (string= string-ci= no yes no)
      (string<> string-ci<> yes no yes)
      (string< string-ci< yes no no)
      (string> string-ci> no no yes)
      (string<= string-ci<= yes yes no)
      (string>= string-ci>= no yes yes))))
