;;; The twelve types of numeric vector. Each has inline accessors of its own, and a number, which is
;;; the index of its `NumericType` but for u8. All other code is shared, and takes that number first.

(define-library (schemec numeric-vectors types)
  (export u8? u8vector? u8vector-length u8vector-ref u8vector-set! s8? s8vector? s8vector-length
          s8vector-ref s8vector-set! u16? u16vector? u16vector-length u16vector-ref u16vector-set!
          s16? s16vector? s16vector-length s16vector-ref s16vector-set! u32? u32vector?
          u32vector-length u32vector-ref u32vector-set! s32? s32vector? s32vector-length
          s32vector-ref s32vector-set! u64? u64vector? u64vector-length u64vector-ref u64vector-set!
          s64? s64vector? s64vector-length s64vector-ref s64vector-set! f32? f32vector?
          f32vector-length f32vector-ref f32vector-set! f64? f64vector? f64vector-length
          f64vector-ref f64vector-set! c64? c64vector? c64vector-length c64vector-ref c64vector-set!
          c128? c128vector? c128vector-length c128vector-ref c128vector-set! length-of element-of
          set-element! element-bytes allocate of-type?)
  (import (schemec syntax) (schemec arguments) (schemec raw))
  (begin
    (define-syntax open
      (syntax-rules ()
        ((_ parameters form ...) (%open-coded (lambda parameters form ...)))))

    ;; The three forms are evaluated once the type of `vector` has been checked.
    (define-syntax define-type
      (syntax-rules ()
        ((_ (is-vector? length ref set) (test phrase) (vector index x) count load store)
         (begin
           (define is-vector? (open (vector) test))
           (define length (open (vector) (%check test phrase) count))
           (define ref (open (vector index) (%check test phrase) load))
           (define set (open (vector index x) (%check test phrase) store))))))

    (define-syntax define-narrow-type
      (syntax-rules ()
        ((_ names number phrase count load store convert)
         (define-type names ((%numeric-vector? vector number) phrase) (vector index x)
           (count vector) (load vector index) (store vector index (convert x))))))

    (define-syntax define-word-type
      (syntax-rules ()
        ((_ names number phrase signed?)
         (define-type names ((%numeric-vector? vector number) phrase) (vector index x)
           (%count-64 vector)
           (word-ref (%top-ref %s64vector-ref) vector index (%fx* index 8) #f signed?)
           (word-set! (%top-ref %s64vector-set!) vector index (%fx* index 8) #f signed? x)))))

    (define-syntax define-complex-type
      (syntax-rules ()
        ((_ (is-vector? length ref set) number phrase count load store)
         (define-type (is-vector? length ref set) ((%numeric-vector? vector number) phrase) (vector index x)
           (%fx-shift-right (count vector) 1)
           (let* ((at (real-index index (length vector))) (imaginary (load vector (%fx+ at 1))))
             (if (%eqv? imaginary 0.0) (load vector at) (%make-rectangular (load vector at) imaginary)))
           (let ((at (real-index index (length vector))))
             (%check (%number? x) "a number")
             (store vector at (as-double (if (%compnum? x) (%real-part x) x)))
             (store vector (%fx+ at 1) (if (%compnum? x) (as-double (%imaginary-part x)) 0.0)))))))

    (define real-index
      (open (index length)
        (%check (%fixnum? index) "an index")
        (%check (%fx-below? index length) "an index below ~a")
        (%fx* index 2)))

    (define-type (u8vector? u8vector-length u8vector-ref u8vector-set!)
      ((%bytevector? vector) "a u8vector") (vector index x)
      (%bytevector-length vector)
      (%bytevector-ref vector index)
      (begin (check-byte x) (%bytevector-set! vector index x)))

    (define-narrow-type (s8vector? s8vector-length s8vector-ref s8vector-set!)
      0 "an s8vector" %count-8 %s8vector-ref %s8vector-set! as-s8)

    (define-narrow-type (u16vector? u16vector-length u16vector-ref u16vector-set!)
      1 "a u16vector" %count-16 %u16vector-ref %u16vector-set! as-u16)

    (define-narrow-type (s16vector? s16vector-length s16vector-ref s16vector-set!)
      2 "an s16vector" %count-16 %s16vector-ref %u16vector-set! as-s16)

    (define-narrow-type (u32vector? u32vector-length u32vector-ref u32vector-set!)
      3 "a u32vector" %count-32 %u32vector-ref %u32vector-set! as-u32)

    (define-narrow-type (s32vector? s32vector-length s32vector-ref s32vector-set!)
      4 "an s32vector" %count-32 %s32vector-ref %u32vector-set! as-s32)

    (define-word-type (u64vector? u64vector-length u64vector-ref u64vector-set!) 5 "a u64vector" #f)

    (define-word-type (s64vector? s64vector-length s64vector-ref s64vector-set!) 6 "an s64vector" #t)

    (define-narrow-type (f32vector? f32vector-length f32vector-ref f32vector-set!)
      7 "an f32vector" %count-32 %f32vector-ref %f32vector-set! as-double)

    (define-narrow-type (f64vector? f64vector-length f64vector-ref f64vector-set!)
      8 "an f64vector" %count-64 %f64vector-ref %f64vector-set! as-double)

    (define-complex-type (c64vector? c64vector-length c64vector-ref c64vector-set!)
      9 "a c64vector" %count-32 %f32vector-ref %f32vector-set!)

    (define-complex-type (c128vector? c128vector-length c128vector-ref c128vector-set!)
      10 "a c128vector" %count-64 %f64vector-ref %f64vector-set!)

    ;;; The elements that each type holds exactly

    (define (unsigned? x bits) (and (%exact-integer? x) (%<= 0 x) (%fx<= (%integer-length x) bits)))
    (define (signed? x bits) (and (%exact-integer? x) (%fx< (%integer-length x) bits)))

    (define (u8? x) (unsigned? x 8))
    (define (s8? x) (signed? x 8))
    (define (u16? x) (unsigned? x 16))
    (define (s16? x) (signed? x 16))
    (define (u32? x) (unsigned? x 32))
    (define (s32? x) (signed? x 32))
    (define (u64? x) (unsigned? x 64))
    (define (s64? x) (signed? x 64))
    (define (f32? x) (%flonum? x))
    (define (f64? x) (%flonum? x))
    (define (c64? x) (%flonum? (if (%compnum? x) (%real-part x) x)))
    (define (c128? x) (c64? x))

    ;;; Access by the number of the type. The choice is folded in a program that uses one type.

    (define-syntax define-dispatch
      (syntax-rules ()
        ((_ (name type . arguments) (number procedure) ... last)
         (define (name type . arguments)
           (case type ((number) (procedure . arguments)) ... (else (last . arguments)))))))

    (define-dispatch (length-of type vector)
      (0 s8vector-length) (1 u16vector-length) (2 s16vector-length) (3 u32vector-length)
      (4 s32vector-length) (5 u64vector-length) (6 s64vector-length) (7 f32vector-length)
      (8 f64vector-length) (9 c64vector-length) (10 c128vector-length) u8vector-length)

    (define-dispatch (element-of type vector index)
      (0 s8vector-ref) (1 u16vector-ref) (2 s16vector-ref) (3 u32vector-ref) (4 s32vector-ref)
      (5 u64vector-ref) (6 s64vector-ref) (7 f32vector-ref) (8 f64vector-ref) (9 c64vector-ref)
      (10 c128vector-ref) u8vector-ref)

    (define-dispatch (set-element! type vector index x)
      (0 s8vector-set!) (1 u16vector-set!) (2 s16vector-set!) (3 u32vector-set!) (4 s32vector-set!)
      (5 u64vector-set!) (6 s64vector-set!) (7 f32vector-set!) (8 f64vector-set!) (9 c64vector-set!)
      (10 c128vector-set!) u8vector-set!)

    (define u8 11)

    (define (of-type? type x) (if (%eq? type u8) (%bytevector? x) (%numeric-vector? x type)))
    (define (element-bytes type) (%bytevector-ref #u8(1 2 2 4 4 8 8 4 8 8 16 1) type))

    (define (allocate type count)
      (check-length count)
      (if (%eq? type u8) (%make-bytevector count 0) (%make-numeric-vector type count)))))
