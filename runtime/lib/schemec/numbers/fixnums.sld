;;; Arithmetic on fixnums, as R6RS and SRFI 143 share it. A result that is no fixnum is an error,
;;; so the type of every result is known, and the optimizer can remove the test by ranges.

(define-library (schemec numbers fixnums)
  (export fixnum? fixnum-width least-fixnum greatest-fixnum
          fx=? fx<? fx>? fx<=? fx>=? fxzero? fxpositive? fxnegative? fxodd? fxeven? fxmax fxmin
          fx+ fx- fx* fxquotient fxremainder fxdiv fxmod fxdiv-and-mod fxdiv0 fxmod0 fxdiv0-and-mod0
          fx+/carry fx-/carry fx*/carry
          fxnot fxand fxior fxxor fxif fxlength fxfirst-bit-set fxbit-field
          fxarithmetic-shift fxarithmetic-shift-left fxarithmetic-shift-right
          fixnum bit-index bit-alone check-field)
  (import (schemec syntax) (schemec numbers))
  (begin
    (define-open (fixnum? object) (%fixnum? object))
    (define-open (fixnum-width) 61)
    (define-open (least-fixnum) #x-1000000000000000)
    (define-open (greatest-fixnum) #xFFFFFFFFFFFFFFF)

    (define-open (fixnum i) (%check (%fixnum? i) "a fixnum") i)
    (define-open (second-fixnum i j) (fixnum i) (fixnum j))
    (define-folding fixnums second-fixnum ((i) (fixnum i)))

    ;;; Comparison

    (define-open-comparison (fx=? i j) (%eq? (fixnum i) (fixnum j)) fixnums)
    (define-open-comparison (fx<? i j) (%fx< i j) fixnums)
    (define-open-comparison (fx>? i j) (%fx< j i) fixnums)
    (define-open-comparison (fx<=? i j) (%fx<= i j) fixnums)
    (define-open-comparison (fx>=? i j) (%fx<= j i) fixnums)

    (define-open (fxzero? i) (%eq? (fixnum i) 0))
    (define-open (fxpositive? i) (%fx< 0 i))
    (define-open (fxnegative? i) (%fx< i 0))
    (define-open (fxodd? i) (%not-eq? (%fx-and i 1) 0))
    (define-open (fxeven? i) (%eq? (%fx-and i 1) 0))

    (define-open (larger i j) (if (%fx< i j) j i))
    (define-open (smaller i j) (if (%fx< i j) i j))
    (define-folding fxmax larger ((i) (fixnum i)))
    (define-folding fxmin smaller ((i) (fixnum i)))

    ;;; Arithmetic

    ;; The conditions of R6RS recognize an overflow by this phrase. A branch takes fewer registers
    ;; than a `%check`, since its cold path works an operand out from the result.
    (define-syntax define-checked
      (syntax-rules ()
        ((_ name fits? operation)
         (define-open (name i j)
           (if (fits? i j)
               (operation i j)
               (%fail "an operand that does not overflow with ~a" i j))))))

    (define-checked sum %fx+fits? %fx+)
    (define-checked difference %fx-fits? %fx-)
    (define-checked product %fx*fits? %fx*)

    (define-folding fx+ sum (() 0) ((i) (fixnum i)))
    (define-folding fx- difference ((i) (difference 0 i)))
    (define-folding fx* product (() 1) ((i) (fixnum i)))

    (define-open (divisor j) (%check (%not-eq? (fixnum j) 0) "a divisor other than zero") j)

    (define-open (fxquotient i j)
      (if (%eq? j -1) (%cold (product i j)) (%fx-quotient (fixnum i) (divisor j))))

    (define-open (fxremainder i j) (%fx-remainder (fixnum i) (divisor j)))

    (define-open (fxdiv i j)
      (let ((truncated (fxquotient i j)))
        (cond ((or (%fx<= 0 i) (%eq? (%fx* truncated j) i)) truncated)
              ((%fx< 0 j) (%fx- truncated 1))
              (else (%fx+ truncated 1)))))

    (define-open (fxmod i j)
      (if (%fx< 0 j)
          (%fx-modulo i j)
          (%cold (let ((rest (fxremainder i j))) (if (%fx< rest 0) (%fx- rest j) rest)))))

    (define-open (fxdiv-and-mod i j) (%values (fxdiv i j) (fxmod i j)))

    ;; Gives `rest` less the magnitude of `j`, without forming that magnitude, which may overflow.
    (define-open (one-less rest j) (if (%fx< 0 j) (%fx- rest j) (%fx+ rest j)))

    (define-open (upper-half? rest j) (%fx<= (%fx- 0 rest) (one-less rest j)))

    (define-open (fxdiv0 i j)
      (let ((whole (fxdiv i j)))
        (if (upper-half? (fxmod i j) j) (%fx+ whole (if (%fx< 0 j) 1 -1)) whole)))

    (define-open (fxmod0 i j)
      (let ((rest (fxmod i j)))
        (if (upper-half? rest j) (one-less rest j) rest)))

    (define-open (fxdiv0-and-mod0 i j) (%values (fxdiv0 i j) (fxmod0 i j)))

    ;; Gives the fixnum that the low bits of `total` make, and the carry.
    (define-open (with-carry total)
      (if (%fixnum? total)
          (%values total 0)
          (let* ((carry (%arithmetic-shift (%- total (least-fixnum)) (%fx- 0 (fixnum-width))))
                 (rest (%- total (%arithmetic-shift carry (fixnum-width)))))
            (%values (fixnum rest) (fixnum carry)))))

    (define-open (fx+/carry i j k) (fixnums i j k) (with-carry (%+ (%+ i j) k)))
    (define-open (fx-/carry i j k) (fixnums i j k) (with-carry (%- (%- i j) k)))
    (define-open (fx*/carry i j k) (fixnums i j k) (with-carry (%+ (%* i j) k)))

    ;;; Bits

    (define-open (fxnot i) (%fx-xor i -1))
    (define-wide-folding fxand %fx-and (() -1) ((i) (fixnum i)))
    (define-wide-folding fxior %fx-or (() 0) ((i) (fixnum i)))
    (define-wide-folding fxxor %fx-xor (() 0) ((i) (fixnum i)))
    (define-open (fxif mask i j) (%fx-xor j (%fx-and mask (%fx-xor i j))))
    (define-open (fxlength i) (%integer-length (fixnum i)))

    (define-open (fxfirst-bit-set i)
      (cond ((%eq? i 0) -1)
            ((%eq? i (least-fixnum)) (%fx- (fixnum-width) 1))
            (else (%bit-count (%fx-and (fxnot i) (%fx- i 1))))))

    (define-open (bit-index k) (%check (%fx-below? k (fixnum-width)) "a bit index below ~a") k)

    ;; The highest bit is the sign, which no shift of 1 gives.
    (define-open (bit-alone k)
      (if (%fx< k (%fx- (fixnum-width) 1)) (%fx-shift-left 1 k) (least-fixnum)))

    (define-open (check-field start end)
      (%check (%fx<= (bit-index start) (bit-index end)) "a start of at most ~a"))

    (define-open (fxbit-field i start end)
      (check-field start end)
      (%fx-shift-right (%fx-and i (fxnot (%fx-shift-left -1 end))) start))

    (define-open (shift-count count)
      (%check (%fx-below? count (fixnum-width)) "a shift count below ~a")
      count)

    (define-open (fxarithmetic-shift-right i count) (%fx-shift-right i (shift-count count)))

    (define-open (fxarithmetic-shift-left i count)
      (if (and (%fx<= (%fx-shift-right (least-fixnum) (shift-count count)) i)
               (%fx<= i (%fx-shift-right (greatest-fixnum) count)))
          (%fx-shift-left i count)
          (%fail "an operand that does not overflow with ~a" i count)))

    (define-open (fxarithmetic-shift i count)
      (cond ((%fx<= 0 count) (fxarithmetic-shift-left i count))
            ((%fx< (%fx- 0 (fixnum-width)) count) (%fx-shift-right i (%fx- 0 count)))
            (else (%fail "a shift count above -~a" count (fixnum-width)))))))
