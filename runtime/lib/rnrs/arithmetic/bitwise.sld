;;; Bitwise operations on exact integers, which are those of SRFI 151 in another order.

(define-library (rnrs arithmetic bitwise)
  (export bitwise-not bitwise-and bitwise-ior bitwise-xor bitwise-if bitwise-bit-count bitwise-length
          bitwise-first-bit-set bitwise-bit-set? bitwise-copy-bit bitwise-bit-field
          bitwise-copy-bit-field bitwise-rotate-bit-field bitwise-reverse-bit-field
          bitwise-arithmetic-shift bitwise-arithmetic-shift-left bitwise-arithmetic-shift-right)
  (import (schemec syntax) (only (schemec numbers) define-open) (srfi 151))
  (begin
    (define-open (natural count)
      (if (and (%exact-integer? count) (%<= 0 count))
          count
          (%fail "an exact integer that is not negative" count)))

    (define-open (bitwise-bit-count i)
      (let ((count (bit-count i))) (if (%< i 0) (bitwise-not count) count)))

    (define-open (bitwise-length i) (integer-length i))
    (define-open (bitwise-first-bit-set i) (first-set-bit i))
    (define-open (bitwise-bit-set? i k) (bit-set? k i))

    (define-open (bitwise-copy-bit i k bit)
      (%check (%fx-below? bit 2) "a bit, 0 or 1")
      (copy-bit k i (%eq? bit 1)))

    (define-open (bitwise-bit-field i start end) (bit-field i start end))
    (define-open (bitwise-copy-bit-field to start end from) (bit-field-replace to from start end))
    (define-open (bitwise-reverse-bit-field i start end) (bit-field-reverse i start end))

    (define-open (bitwise-rotate-bit-field i start end count)
      (bit-field-rotate i (natural count) start end))

    (define-open (bitwise-arithmetic-shift i count) (arithmetic-shift i count))
    (define-open (bitwise-arithmetic-shift-left i count) (arithmetic-shift i (natural count)))
    (define-open (bitwise-arithmetic-shift-right i count) (arithmetic-shift i (%- 0 (natural count))))))
