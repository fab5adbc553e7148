;;; Fixnums. The procedures defined here differ from those of the same name in SRFI 143, or have none.

(define-library (rnrs arithmetic fixnums)
  (export fixnum? fixnum-width least-fixnum greatest-fixnum
          fx=? fx<? fx>? fx<=? fx>=? fxzero? fxpositive? fxnegative? fxodd? fxeven? fxmax fxmin
          fx+ fx- fx* fxdiv fxmod fxdiv-and-mod fxdiv0 fxmod0 fxdiv0-and-mod0
          fx+/carry fx-/carry fx*/carry
          fxnot fxand fxior fxxor fxif fxbit-count fxlength fxfirst-bit-set fxbit-set? fxcopy-bit
          fxbit-field fxcopy-bit-field fxrotate-bit-field fxreverse-bit-field
          fxarithmetic-shift fxarithmetic-shift-left fxarithmetic-shift-right)
  (import (schemec syntax) (only (schemec numbers) define-open) (schemec numbers fixnums))
  (begin
    (define-open (fxbit-count i) (if (%fx< i 0) (fxnot (%bit-count i)) (%bit-count i)))

    ;; The bits past the width all repeat the sign.
    (define-open (fxbit-set? i k)
      (when (%fx< k 0) (%fail "a bit index" k))
      (fxodd? (%fx-shift-right i (fxmin k (%fx- (fixnum-width) 1)))))

    (define-open (fxcopy-bit i k bit)
      (%check (%fx-below? bit 2) "a bit, 0 or 1")
      (fxif (bit-alone (bit-index k)) (%fx- 0 bit) i))

    (define-open (fxcopy-bit-field to start end from)
      (check-field start end)
      (%fx-or (%fx-xor to (%fx-shift-left (fxbit-field to start end) start))
              (%fx-shift-left (fxbit-field from 0 (%fx- end start)) start)))

    (define-open (fxrotate-bit-field i start end count)
      (let* ((field (fxbit-field i start end))
             (width (%fx- end start))
             (right (if (%fx-below? count (%fx+ width 1))
                        (%fx- width count)
                        (%fail "a count from 0 to ~a" count width))))
        (fxcopy-bit-field i start end (%fx-or (%fx-shift-left (fxbit-field field 0 right) count)
                                              (%fx-shift-right field right)))))

    (define (fxreverse-bit-field i start end)
      (do ((field (fxbit-field i start end) (%fx-shift-right field 1))
           (mirrored 0 (%fx-or (%fx-shift-left mirrored 1) (%fx-and field 1)))
           (k start (%fx+ k 1)))
          ((%fx<= end k) (fxcopy-bit-field i start end mirrored))))))
