;;; Integers as bits, which are mostly SRFI 151's procedures under older names.

(define-library (srfi 60)
  (export bitwise-and (rename bitwise-and logand) bitwise-ior (rename bitwise-ior logior)
          bitwise-xor (rename bitwise-xor logxor) bitwise-not (rename bitwise-not lognot)
          bitwise-if (rename bitwise-if bitwise-merge)
          (rename any-bit-set? any-bits-set?) (rename any-bit-set? logtest)
          bit-count (rename bit-count logcount) integer-length
          first-set-bit (rename first-set-bit log2-binary-factors)
          bit-set? (rename bit-set? logbit?) copy-bit bit-field
          (rename bit-field-replace copy-bit-field) arithmetic-shift (rename arithmetic-shift ash)
          rotate-bit-field reverse-bit-field
          integer->list list->integer booleans->integer)
  (import (schemec syntax) (only (schemec lists) reverse) (srfi 151))
  (begin
    ;; A field that ends before its start is empty. SRFI 151 checks whatever else may be wrong.
    (define (field-end start end)
      (if (and (%fixnum? start) (%fixnum? end) (%fx<= 0 end) (%fx< end start)) start end))

    (define (rotate-bit-field i count start end) (bit-field-rotate i count start (field-end start end)))
    (define (reverse-bit-field i start end) (bit-field-reverse i start (field-end start end)))

    ;; These lists have the most significant bit first.
    (define integer->list
      (case-lambda
        ((i) (reverse (bits->list i)))
        ((i count) (reverse (bits->list i count)))))

    (define (list->integer booleans) (list->bits (reverse booleans)))
    (define (booleans->integer . booleans) (list->integer booleans))))
