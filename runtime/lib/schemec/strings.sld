;;; Characters and strings, apart from what needs Unicode's tables.

(define-library (schemec strings)
  (export char? char=? char<? char>? char<=? char>=? char->integer integer->char
          string? make-string string string-length string-ref string-set!
          string=? string<? string>? string<=? string>=? substring string-append
          string->list list->string string-copy string-copy! string-fill!)
  (import (schemec syntax) (schemec arguments) (only (schemec lists) length))
  (begin
    (define char? (%open-coded (lambda (x) (%char? x))))
    (define char->integer (%open-coded (lambda (char) (%char->fixnum char))))

    (define integer->char
      (%open-coded
       (lambda (code)
         (if (or (%fx-below? code #xD800) (and (%fx<= #xE000 code) (%fx<= code #x10FFFF)))
             (%fixnum->char code)
             (%fail "a Unicode scalar value" code)))))

    (define-comparison (char=? a b)
      (%check (%char? a) "a character")
      (%check (%char? b) "a character")
      (%eq? a b))

    (define-comparison (char<? a b) (%fx< (%char->fixnum a) (%char->fixnum b)))
    (define-comparison (char>? a b) (%fx< (%char->fixnum b) (%char->fixnum a)))
    (define-comparison (char<=? a b) (%fx<= (%char->fixnum a) (%char->fixnum b)))
    (define-comparison (char>=? a b) (%fx<= (%char->fixnum b) (%char->fixnum a)))

    (define string? (%open-coded (lambda (x) (%string? x))))
    (define string-length (%open-coded (lambda (string) (%string-length string))))
    (define string-ref (%open-coded (lambda (string index) (%string-ref string index))))
    (define string-set! (%open-coded (lambda (string index char) (%string-set! string index char))))

    (define make-string
      (case-lambda
        ((count) (make-string count #\space))
        ((count fill) (check-length count) (%make-string count fill))))

    (define string
      (case-lambda
        ((char) (%make-string 1 char))
        (chars (list->string chars))))

    (define-comparison (string=? a b) (%string-equal? a b))
    (define-comparison (string<? a b) (%string-less? a b))
    (define-comparison (string>? a b) (%string-less? b a))
    (define-comparison (string<=? a b) (%not (%string-less? b a)))
    (define-comparison (string>=? a b) (%not (%string-less? a b)))

    (define-ranged (string-copy string) (start end (%string-length string))
      (%substring string start end))

    (define (substring string start end)
      (string-copy string start end))

    (define string-append
      (case-lambda
        ((a b) (%string-append a b))
        (strings
         (do ((rest strings (%cdr rest)))
             ((%null? rest) (%join-strings strings))
           (%check (%string? (%car rest)) "a string")))))

    (define-ranged (string->list string) (start end (%string-length string))
      (do ((index (%fx- end 1) (%fx- index 1))
           (result '() (%cons (%string-ref string index) result)))
          ((%fx< index start) result)))

    (define (list->string chars)
      (let ((result (%make-string (length chars) #\space)))
        (do ((index 0 (%fx+ index 1))
             (rest chars (%cdr rest)))
            ((%not (%pair? rest)) result)
          (%string-set! result index (%car rest)))))

    (define-ranged (string-copy! to at from) (start end (%string-length from))
      (check-room at (%fx- end start) (%string-length to))
      (%string-copy! to at from start end))

    (define-ranged (string-fill! string char) (start end (%string-length string))
      (%check (%char? char) "a character")
      (do ((index start (%fx+ index 1)))
          ((%fx<= end index))
        (%string-set! string index char)))))
