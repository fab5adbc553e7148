;;; Fixnums. The procedures defined here differ from those of the same name in R6RS, or have none.

(define-library (srfi 143)
  (export fx-width fx-greatest fx-least
          fixnum? fx=? fx<? fx>? fx<=? fx>=? fxzero? fxpositive? fxnegative? fxodd? fxeven? fxmax fxmin
          fx+ fx- fxneg fx* fxquotient fxremainder fxabs fxsquare fxsqrt fx+/carry fx-/carry fx*/carry
          fxnot fxand fxior fxxor fxarithmetic-shift fxarithmetic-shift-left fxarithmetic-shift-right
          fxbit-count fxlength fxif fxbit-set? fxcopy-bit fxfirst-set-bit
          fxbit-field fxbit-field-rotate fxbit-field-reverse)
  (import (schemec syntax) (only (schemec numbers) define-open exact-integer-sqrt)
          (schemec numbers fixnums)
          (rename (only (rnrs arithmetic fixnums) fxbit-set? fxrotate-bit-field fxreverse-bit-field)
                  (fxbit-set? has-bit?)))
  (begin
    (define fx-width (fixnum-width))
    (define fx-greatest (greatest-fixnum))
    (define fx-least (least-fixnum))

    (define-open (fxneg i) (fx- i))
    (define-open (fxabs i) (if (%fx< i 0) (fx- i) i))
    (define-open (fxsquare i) (fx* i i))

    (define-open (fxsqrt i)
      (let-values (((root rest) (exact-integer-sqrt (fixnum i)))) (%values (fixnum root) (fixnum rest))))

    (define-open (fxbit-count i) (%bit-count (fixnum i)))
    (define-open (fxbit-set? k i) (has-bit? i k))
    (define-open (fxcopy-bit k i set?) (fxif (bit-alone (bit-index k)) (if set? -1 0) i))
    (define-open (fxfirst-set-bit i) (fxfirst-bit-set i))
    (define-open (fxbit-field-reverse i start end) (fxreverse-bit-field i start end))

    (define-open (fxbit-field-rotate i count start end)
      (check-field start end)
      (fxrotate-bit-field i start end (%fx-modulo count (fxmax 1 (%fx- end start)))))))
