;;; The numeric procedures of (rnrs base) that R7RS lacks or means otherwise, apart from `div` and
;;; its kin.

(define-library (schemec r6rs numbers)
  (export real-valued? rational-valued? integer-valued? / log number->string)
  (import (schemec syntax) (except (schemec numbers) / number->string) (schemec r6rs numbers extended)
          (rename (only (schemec numbers inexact) log) (log total-log)))
  (begin
    (define (real-valued? object) (and (number? object) (zero? (imag-part object))))
    (define (rational-valued? object) (and (real-valued? object) (rational? (real-part object))))
    (define (integer-valued? object) (and (real-valued? object) (integer? (real-part object))))

    (define log
      (%open-coded
       (case-lambda
         ((z) (%check (%not-eq? z 0) "a number other than exact zero") (total-log z))
         ((z base) (%/ (log z) (log base))))))))
