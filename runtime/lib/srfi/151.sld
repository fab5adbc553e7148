;;; SRFI 151: bitwise operations.
;;;
;;; A position may be a bignum. So nothing here builds a mask as wide as a field or a bit as high as
;;; a position, unless the result is as large.

(define-library (srfi 151)
  (export bitwise-not bitwise-and bitwise-ior bitwise-xor bitwise-eqv
          bitwise-nand bitwise-nor bitwise-andc1 bitwise-andc2 bitwise-orc1 bitwise-orc2
          arithmetic-shift bit-count integer-length bitwise-if
          bit-set? copy-bit bit-swap any-bit-set? every-bit-set? first-set-bit
          bit-field bit-field-any? bit-field-every? bit-field-clear bit-field-set
          bit-field-replace bit-field-replace-same bit-field-rotate bit-field-reverse
          bits->list list->bits bits->vector vector->bits bits
          bitwise-fold bitwise-for-each bitwise-unfold make-bitwise-generator)
  (import (schemec syntax) (schemec numbers) (only (schemec lists) reverse)
          (only (schemec vectors) list->vector vector->list))
  (begin
    (define-open (integer i) (%check (%exact-integer? i) "an exact integer") i)

    (define-open (index k)
      (if (and (%exact-integer? k) (%<= 0 k)) k (%fail "a bit index" k)))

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

    (define-wide-folding bitwise-and and-two (() -1) ((i) (integer i)))
    (define-wide-folding bitwise-ior ior-two (() 0) ((i) (integer i)))
    (define-wide-folding bitwise-xor xor-two (() 0) ((i) (integer i)))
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

    (define (bit-set? k i)
      (if (and (%fixnum? i) (%fixnum? k) (%fx-below? k 60))
          (%eq? (%fx-and (%fx-shift-right i k) 1) 1)
          (%bit-set? i (index k))))

    ;; Inverts the bits of `i` that are set in `changes`, counting from `start`.
    (define (flip i changes start) (bitwise-xor i (arithmetic-shift changes start)))

    (define (copy-bit k i set?) (if (%eq? (%not (bit-set? k i)) (%not set?)) i (flip i 1 k)))
    (define (bit-swap k l i) (if (%eq? (bit-set? k i) (bit-set? l i)) i (flip (flip i 1 k) 1 l)))
    (define (any-bit-set? mask i) (%not-eq? (bitwise-and mask i) 0))
    (define (every-bit-set? mask i) (= (bitwise-and mask i) mask))
    (define (first-set-bit i) (if (%eq? i 0) -1 (integer-length (bitwise-andc1 i (- i 1)))))

    ;;; Fields

    (define (width start end)
      (when (< (index end) (index start)) (%fail "an end of at least ~a" end start))
      (- end start))

    (define (take-bits i start count)
      (if (and (%fixnum? i) (%fixnum? start) (%fixnum? count)
               (%fx-below? start 60) (%fx-below? count 60))
          (%fx-and (%fx-shift-right i start) (%fx- (%fx-shift-left 1 count) 1))
          (%bit-field i start count)))

    (define (bit-field i start end) (take-bits i start (width start end)))

    ;; Above its length an integer only repeats its sign, so one such bit stands for them all.
    (define (telling-width i start end)
      (min (width start end) (+ 1 (max 0 (- (integer-length i) start)))))

    (define (bit-field-any? i start end)
      (%not-eq? (take-bits i start (telling-width i start end)) 0))

    (define (bit-field-every? i start end)
      (let ((count (telling-width i start end)))
        (= (bit-count (take-bits i start count)) count)))

    (define (bit-field-clear i start end) (flip i (bit-field i start end) start))
    (define (bit-field-set i start end) (flip i (bit-field (bitwise-not i) start end) start))

    (define (bit-field-replace-same destination source start end)
      (flip destination (bit-field (bitwise-xor destination source) start end) start))

    (define (bit-field-replace destination source start end)
      (let* ((count (width start end))
             (changes (bitwise-xor (arithmetic-shift destination (- start)) source)))
        (flip destination (take-bits changes 0 count) start)))

    ;; `permute` takes a field and its width. For a negative `i` it gets the complement, in which
    ;; the same bits move, and which is short however wide the field is.
    (define (permute-field i start end permute)
      (let ((field (bit-field (if (< (integer i) 0) (bitwise-not i) i) start end)))
        (if (%eq? field 0) i (flip i (bitwise-xor field (permute field (- end start))) start))))

    (define (bit-field-rotate i count start end)
      (integer count)
      (permute-field i start end
                     (lambda (field size)
                       (let* ((left (modulo count size)) (right (- size left)))
                         (bitwise-ior (arithmetic-shift (take-bits field 0 right) left)
                                      (arithmetic-shift field (- right)))))))

    (define (bit-field-reverse i start end)
      (permute-field i start end
                     (lambda (field size)
                       (let* ((count (integer-length field))
                              (mirrored? (lambda (k) (bit-set? (- count k 1) field))))
                         (arithmetic-shift (gather-bits mirrored? 0 count) (- size count))))))

    ;;; Sequences of booleans, least significant first

    ;; Builds an integer of the bits from `start` to `end`. It joins halves, since adding one bit at
    ;; a time to a bignum would take quadratic time.
    (define (gather-bits set? start end)
      (if (< (- end start) 60)
          (do ((k (- end 1) (- k 1))
               (i 0 (+ i i (if (set? k) 1 0))))
              ((< k start) i))
          (let ((middle (quotient (+ start end) 2)))
            (flip (gather-bits set? start middle) (gather-bits set? middle end) (- middle start)))))

    (define bits->vector
      (case-lambda
        ((i) (bits->vector i (integer-length i)))
        ((i count)
         (do ((booleans (%make-vector (index count) #f))
              (k 0 (+ k 1)))
             ((= k count) (integer i) booleans)
           (%vector-set! booleans k (bit-set? k i))))))

    (define bits->list
      (case-lambda
        ((i) (vector->list (bits->vector i)))
        ((i count) (vector->list (bits->vector i count)))))

    (define (vector->bits booleans)
      (gather-bits (lambda (k) (%vector-ref booleans k)) 0 (%vector-length booleans)))

    (define (list->bits booleans) (vector->bits (list->vector booleans)))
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
      (let loop ((seed seed) (booleans '()))
        (if (stop? seed)
            (list->bits (reverse booleans))
            (let ((set? (mapper seed)))
              (loop (successor seed) (%cons set? booleans))))))

    (define (make-bitwise-generator i)
      (integer i)
      (let ((k -1))
        (lambda ()
          (set! k (+ k 1))
          (bit-set? k i))))))
