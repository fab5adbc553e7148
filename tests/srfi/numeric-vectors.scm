;; only: -O0, -O2
(import (scheme base) (scheme read) (scheme write) (srfi 4) (scheme vector base) (only (srfi 69) hash)
        (only (srfi 160 f64) f64vector-map f64vector-fold f64vector=) (test check) (test opaque))

(define (show x) (write x) (newline))

(show (list (u8vector 0 255) (s8vector -128 127) (u16vector 0 65535) (s16vector -32768 32767)))
;> (#u8(0 255) #s8(-128 127) #u16(0 65535) #s16(-32768 32767))
(show (list (u32vector 4294967295) (s32vector -2147483648) (f32vector 0.5 1) (f64vector 1e300 +nan.0)))
;> (#u32(4294967295) #s32(-2147483648) #f32(0.5 1.0) #f64(1.0e+300 +nan.0))
(show (list (u64vector 1 (- (expt 2 64) 1)) (s64vector -1 (- (expt 2 63)))))
;> (#u64(1 18446744073709551615) #s64(-1 -9223372036854775808))
(show (list (c64vector 1 0.5-2i) (c128vector +inf.0+inf.0i)))
;> (#c64(1.0+0.0i 0.5-2.0i) #c128(+inf.0+inf.0i))

(let ((edges (list (- (expt 2 60) 1) (expt 2 60) (- (expt 2 63) 1))))
  (check (u64vector->list (list->u64vector edges)) => edges)
  (check (s64vector->list (list->s64vector (map - edges))) => (map - edges)))
(check (list (s8vector-ref (s8vector -2) 0) (s16vector-ref (s16vector -2) 0) (s32vector-ref (s32vector -2) 0)
             (u32vector-ref (u32vector 4294967295) 0) (f32vector-ref (f32vector 0.1) 0)
             (c128vector-ref (c128vector 1 0.1+0.2i) 1))
       => '(-2 -2 -2 4294967295 0.10000000149011612 0.1+0.2i))
(check (list (c64vector-ref (c64vector 3) 0) (c128vector->list (c128vector 2.5+0.0i 2.5-0.0i)))
       => '(3.0 (2.5 2.5-0.0i)))

(check (map (lambda (is?) (is? (make-s16vector 1))) (list s16vector? u16vector? u8vector? bytevector? vector?))
       => '(#t #f #f #f #f))
(check (list (u8vector? (bytevector)) (u8? 256) (s8? -128) (u64? -1) (s64? (expt 2 63)) (f32? 1) (c64? 1.0))
       => '(#t #f #t #f #f #f #t))

(check-error (u16vector-ref (s16vector 1) (opaque 0)) "u16vector-ref: expected a u16vector, found #s16(1)")
(check-error (f64vector-ref (f64vector 1) (opaque 1)) "f64vector-ref: expected an index below 1, found 1")
(check-error (c128vector-set! (c128vector 1) (opaque 1) 0) "expected an index below 1, found 1")
(check-error (u64vector-set! (u64vector) (opaque 0) (expt 2 63)) "expected an index below 0")
(check-error (s8vector 128) "s8vector: expected an exact integer from -128 to 127")
(check-error (make-u64vector 1 -1) "an unsigned integer of 64 bits")
(check-error (f32vector +i) "a real number")
(check-error (make-f64vector (opaque -1)) "not negative")

(check (list (equal? (f64vector 1 +nan.0) (f64vector 1 (- +nan.0))) (equal? (s16vector 1) (u16vector 1))
             (equal? (f64vector 0.0) (f64vector -0.0)) (f64vector= (f64vector 0.0) (f64vector -0.0))
             (= (hash (f32vector +nan.0)) (hash (f32vector (- +nan.0)))))
       => '(#t #f #f #t #t))

(let ((literals '(#s8(-128) #u64(18446744073709551615) #s64(-1) #f32(0.1 1/2) #f64() #c64(1 +i) #c128(-0.5-2i))))
  (check literals => (list (s8vector -128) (u64vector (- (expt 2 64) 1)) (s64vector -1) (f32vector 0.1 0.5)
                           (f64vector) (c64vector 1 +i) (c128vector -0.5-2i)))
  (check (opaque literals) => literals))
(check (u16vector-ref #u16(1 2) 1) => 2)
(check-error (read (open-input-string "#s8(1 128)")) "cannot be an element of `#s8(...)`")
(check-error (read (open-input-string "#f64(+i)")) "cannot be an element")

;; The vectors must come through collections, whatever their sizes and bits.
(let ((kept (do ((size 0 (+ size 1)) (all '() (cons (make-s8vector size -1) all))) ((= size 1500) all))))
  (check (apply + (map (lambda (v) (apply + (s8vector->list v))) kept)) => -1124250))

(define (dot a b)
  (do ((i 0 (+ i 1)) (sum 0.0 (+ sum (* (f64vector-ref a i) (f64vector-ref b i)))))
      ((= i (f64vector-length a)) sum)))
(let ((v (f64vector 1 2 3)))
  (check (list (dot v v) (f64vector-fold + 0 (f64vector-map * v v))) => '(14.0 14.0)))

(checks-passed) ;> ok
