;;; The numeric procedures of R6RS that give a result where those of R7RS raise an error.

(define-library (schemec r6rs numbers extended)
  (export / number->string)
  (import (schemec syntax) (rename (except (schemec numbers) /) (number->string plain-text)))
  (begin
    ;; An exact zero divides a flonum as an inexact zero does.
    (define-open (divide a b)
      (if (and (%eq? b 0) (%flonum? a)) (%cold (%fl/ a 0.0)) (%/ a b)))

    (define-folding / divide ((z) (%/ 1 z)))

    ;; Writes `x` with the least mantissa width that holds it and is at least `precision`.
    (define (text-with-width x precision)
      (if (rational? x)
          (let* ((digits (abs (numerator (exact x))))
                 (zeros (%integer-length (%bitwise-and (- digits 1) (- -1 digits))))
                 (width (max precision (- (%integer-length digits) zeros))))
            (%string-append (plain-text x) (%string-append "|" (plain-text width))))
          (plain-text x)))

    (define (text-with-widths z precision)
      (let ((real (text-with-width (real-part z) precision)))
        (if (real? z)
            real
            (let* ((imaginary (text-with-width (imag-part z) precision))
                   (sign (case (%string-ref imaginary 0) ((#\+ #\-) "") (else "+"))))
              (%join-strings `(,real ,sign ,imaginary "i"))))))

    (define number->string
      (case-lambda
        ((z) (plain-text z))
        ((z radix) (plain-text z radix))
        ((z radix precision)
         (cond ((exact? z) (%fail "an inexact number, for a precision" z))
               ((%not-eq? radix 10) (%fail "the radix 10, for a precision" radix))
               ((and (exact-integer? precision) (positive? precision)) (text-with-widths z precision))
               (else (%fail "a positive precision" precision))))))))
