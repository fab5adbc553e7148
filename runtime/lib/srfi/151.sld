;;; SRFI 151: bitwise operations.

(define-library (srfi 151)
  (export bitwise-not bitwise-and bitwise-ior bitwise-xor bitwise-eqv
          bitwise-nand bitwise-nor bitwise-andc1 bitwise-andc2 bitwise-orc1 bitwise-orc2
          arithmetic-shift bit-count integer-length bitwise-if
          bit-set? copy-bit bit-swap any-bit-set? every-bit-set? first-set-bit
          bit-field bit-field-any? bit-field-every? bit-field-clear bit-field-set
          bit-field-replace bit-field-replace-same bit-field-rotate bit-field-reverse
          bits->list list->bits bits->vector vector->bits bits
          bitwise-fold bitwise-for-each bitwise-unfold make-bitwise-generator)
  (import (schemec syntax) (schemec numbers))
  (begin
    (define-open (integer i) (%check (%exact-integer? i) "an exact integer") i)

    (define-open (index k)
      (if (and (%fixnum? k) (%fx<= 0 k)) k (%fail "a bit index" k)))

    ;;; Whole integers

    (define-open (bitwise-not i) (if (%fixnum? i) (%fx-xor i -1) (%cold (%- -1 (integer i)))))

    ;; Masking a bignum gives a fixnum, which keeps the rest of a hash function on its fast path.
    (define-open (and-two i j)
      (cond ((and (%fixnum? i) (%fixnum? j)) (%fx-and i j))
            ((and (%fixnum? j) (%fx<= 0 j)) (%cold (%fx-and (%low-bits i j) j)))
            ((and (%fixnum? i) (%fx<= 0 i)) (%cold (%fx-and (%low-bits j i) i)))
            (else (%cold (%bitwise-and i j)))))

    (define-open (ior-two i j)
      (if (and (%fixnum? i) (%fixnum? j)) (%fx-or i j) (%cold (%bitwise-ior i j))))

    (define-open (xor-two i j)
      (if (and (%fixnum? i) (%fixnum? j)) (%fx-xor i j) (%cold (%bitwise-xor i j))))

    (define-open (eqv-two i j) (bitwise-not (xor-two i j)))

    (define-folding bitwise-and and-two (() -1) ((i) (integer i)))
    (define-folding bitwise-ior ior-two (() 0) ((i) (integer i)))
    (define-folding bitwise-xor xor-two (() 0) ((i) (integer i)))
    (define-folding bitwise-eqv eqv-two (() -1) ((i) (integer i)))

    (define (bitwise-nand i j) (bitwise-not (bitwise-and i j)))
    (define (bitwise-nor i j) (bitwise-not (bitwise-ior i j)))
    (define (bitwise-andc1 i j) (bitwise-and (bitwise-not i) j))
    (define (bitwise-andc2 i j) (bitwise-and i (bitwise-not j)))
    (define (bitwise-orc1 i j) (bitwise-ior (bitwise-not i) j))
    (define (bitwise-orc2 i j) (bitwise-ior i (bitwise-not j)))
    (define (bitwise-if mask i j) (bitwise-xor j (bitwise-and mask (bitwise-xor i j))))

    (define-open (arithmetic-shift i count)
      (cond ((%not (and (%fixnum? i) (%fixnum? count) (%fx< -60 count) (%fx< count 60)))
             (%cold (%arithmetic-shift i count)))
            ((%fx< count 0) (%fx-shift-right i (%fx- 0 count)))
            (else (%* i (%fx-shift-left 1 count)))))

    (define-open (bit-count i) (%bit-count i))
    (define-open (integer-length i) (%integer-length i))

    ;;; Single bits

    (define (bit-set? k i) (odd? (arithmetic-shift i (- (index k)))))

    (define (copy-bit k i set?)
      (let ((bit (arithmetic-shift 1 (index k))))
        (if set? (bitwise-ior i bit) (bitwise-andc2 i bit))))

    (define (bit-swap k l i) (copy-bit k (copy-bit l i (bit-set? k i)) (bit-set? l i)))
    (define (any-bit-set? mask i) (%not-eq? (bitwise-and mask i) 0))
    (define (every-bit-set? mask i) (= (bitwise-and mask i) mask))
    (define (first-set-bit i) (if (%eq? i 0) -1 (integer-length (bitwise-andc1 i (- i 1)))))

    ;;; Fields

    (define (width start end)
      (when (< (index end) (index start)) (%fail "an end of at least ~a" end start))
      (- end start))

    (define (low-mask count) (- (arithmetic-shift 1 count) 1))
    (define (field-mask start end) (arithmetic-shift (low-mask (width start end)) start))

    (define (bit-field i start end)
      (bitwise-and (low-mask (width start end)) (arithmetic-shift i (- start))))

    (define (bit-field-any? i start end) (any-bit-set? (field-mask start end) i))
    (define (bit-field-every? i start end) (every-bit-set? (field-mask start end) i))
    (define (bit-field-clear i start end) (bitwise-andc2 i (field-mask start end)))
    (define (bit-field-set i start end) (bitwise-ior i (field-mask start end)))

    (define (bit-field-replace-same destination source start end)
      (bitwise-if (field-mask start end) source destination))

    (define (bit-field-replace destination source start end)
      (bit-field-replace-same destination (arithmetic-shift source (index start)) start end))

    (define (bit-field-rotate i count start end)
      (let* ((field (bit-field i start end))
             (left (modulo (integer count) (max 1 (- end start))))
             (rotated (bitwise-ior (arithmetic-shift field left)
                                   (arithmetic-shift field (- left (- end start))))))
        (bit-field-replace i rotated start end)))

    (define (bit-field-reverse i start end)
      (let ((field (bit-field i start end)))
        (do ((k 0 (+ k 1))
             (reversed 0 (push-bit (bit-set? k field) reversed)))
            ((= k (- end start)) (bit-field-replace i reversed start end)))))

    ;;; Sequences of booleans, least significant first

    (define (push-bit set? i) (+ i i (if set? 1 0)))

    (define bits->list
      (case-lambda
        ((i) (bits->list i (integer-length i)))
        ((i count)
         (do ((k (- (index count) 1) (- k 1))
              (booleans '() (%cons (bit-set? k i) booleans)))
             ((< k 0) (integer i) booleans)))))

    (define bits->vector
      (case-lambda
        ((i) (bits->vector i (integer-length i)))
        ((i count)
         (do ((booleans (%make-vector (index count) #f))
              (k 0 (+ k 1)))
             ((= k count) (integer i) booleans)
           (%vector-set! booleans k (bit-set? k i))))))

    (define (list->bits booleans)
      (if (%null? booleans) 0 (push-bit (%car booleans) (list->bits (%cdr booleans)))))

    (define (vector->bits booleans)
      (do ((k (- (%vector-length booleans) 1) (- k 1))
           (i 0 (push-bit (%vector-ref booleans k) i)))
          ((< k 0) i)))

    (define (bits . booleans) (list->bits booleans))

    (define (bitwise-fold combine seed i)
      (do ((count (integer-length i))
           (k 0 (+ k 1))
           (result seed (combine (bit-set? k i) result)))
          ((= k count) result)))

    (define (bitwise-for-each visit i)
      (do ((count (integer-length i))
           (k 0 (+ k 1)))
          ((= k count))
        (visit (bit-set? k i))))

    (define (bitwise-unfold stop? mapper successor seed)
      (if (stop? seed)
          0
          (let ((set? (mapper seed)))
            (push-bit set? (bitwise-unfold stop? mapper successor (successor seed))))))

    (define (make-bitwise-generator i)
      (integer i)
      (let ((k -1))
        (lambda ()
          (set! k (+ k 1))
          (bit-set? k i))))))
