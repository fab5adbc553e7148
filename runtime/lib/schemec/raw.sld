;;; Macros for numbers in raw memory, which bytevectors and numeric vectors share.

(define-library (schemec raw)
  (export as-s8 as-u16 as-s16 as-u32 as-s32 as-double as-integer-of word-ref word-set!)
  (import (schemec syntax))
  (begin
    ;; Each of these gives its operand, if that can be stored in the type that it names.
    (define-syntax define-range
      (syntax-rules ()
        ((_ name least most phrase)
         (define name
           (%open-coded
            (lambda (n)
              (if (and (%fixnum? n) (%fx<= least n) (%fx<= n most)) n (%fail phrase n))))))))

    (define-range as-s8 -128 127 "an exact integer from -128 to 127")
    (define-range as-u16 0 65535 "an exact integer from 0 to 65535")
    (define-range as-s16 -32768 32767 "an exact integer from -32768 to 32767")
    (define-range as-u32 0 4294967295 "an exact integer from 0 to 4294967295")
    (define-range as-s32 -2147483648 2147483647 "an exact integer from -2147483648 to 2147483647")

    (define as-double (%open-coded (lambda (x) (if (%flonum? x) x (%real->flonum x)))))

    (define (as-integer-of n size signed?)
      (let ((bits (%* size 8)))
        (cond (signed? (if (and (%exact-integer? n) (%< (%integer-length n) bits))
                           n
                           (%fail "a signed integer of ~a bits" n bits)))
              ((and (%exact-integer? n) (%<= 0 n) (%<= (%integer-length n) bits)) n)
              (else (%fail "an unsigned integer of ~a bits" n bits)))))

    ;; These two reach a 64-bit integer, inline if it is a fixnum. `top` loads its highest bits, and
    ;; `offset` is where it starts, in bytes. All the operands but `offset` are variables or constants.
    (define-syntax word-ref
      (syntax-rules ()
        ((_ (top load) object index offset big? signed?)
         (if (let ((bits (top object index)))
               (if signed? (%fx-below? (%fx+ bits 1) 2) (%eq? bits 0)))
             (load object index)
             (%cold (%raw-integer-ref object offset 8 big? signed?))))))

    (define-syntax word-set!
      (syntax-rules ()
        ((_ (top store) object index offset big? signed? n)
         (if (and (%fixnum? n) (or signed? (%fx<= 0 n)))
             (store object index n)
             ;; The load is there for its checks.
             (%cold (begin (top object index)
                           (%raw-integer-set! object offset 8 big? (as-integer-of n 8 signed?))))))))))
