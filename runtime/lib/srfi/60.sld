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
          (rename bit-field-rotate rotate-bit-field) (rename bit-field-reverse reverse-bit-field)
          integer->list list->integer booleans->integer)
  (import (schemec syntax) (only (schemec lists) reverse) (srfi 151))
  (begin
    ;; These lists have the most significant bit first.
    (define integer->list
      (case-lambda
        ((i) (reverse (bits->list i)))
        ((i count) (reverse (bits->list i count)))))

    (define (list->integer booleans) (list->bits (reverse booleans)))
    (define (booleans->integer . booleans) (list->integer booleans))))
