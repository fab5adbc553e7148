;;; What Chez Scheme, MIT Scheme and Guile have for numbers, beyond other names for standard ones.

(define-library (schemec script numbers)
  (export add1 (rename add1 1+) sub1 (rename sub1 1-) (rename sub1 -1+) cube isqrt expt-mod
          nonnegative? nonpositive? exact-nonnegative-integer? exact-positive-integer?
          exact-rational? bignum? ratnum? sinh cosh tanh asinh acosh atanh
          exact-floor exact-ceiling exact-round fx1+ fx1- fxmodulo fxsrl fx/
          flonum->fixnum logbit0 logbit1 fxlogbit? fxlogbit0 fxlogbit1 fxlogtest
          fxnonnegative? fxnonpositive? flnonnegative? flnonpositive?
          conjugate magnitude-squared decode-float)
  (import (schemec syntax) (schemec numbers) (schemec numbers complex) (schemec numbers fixnums)
          (only (schemec vectors) vector) (only (srfi 151) copy-bit integer-length))
  (begin
    (define-open (add1 n) (+ n 1))
    (define-open (sub1 n) (- n 1))
    (define-open (cube n) (* n n n))
    (define-open (nonnegative? n) (>= n 0))
    (define-open (nonpositive? n) (<= n 0))

    (define (exact-nonnegative-integer? x) (and (exact-integer? x) (>= x 0)))

    (define (exact-positive-integer? x) (and (exact-integer? x) (> x 0)))
    (define (exact-rational? x) (and (rational? x) (exact? x)))
    (define (bignum? x) (%bignum? x))
    (define (ratnum? x) (and (exact-rational? x) (%not (exact-integer? x))))

    (define (expt-mod base power modulus)
      (unless (exact-nonnegative-integer? power) (%fail "an exact integer that is not negative" power))
      (do ((power power (quotient power 2))
           (base (modulo base modulus) (modulo (* base base) modulus))
           (product (modulo 1 modulus) (if (odd? power) (modulo (* product base) modulus) product)))
          ((%eq? power 0) product)))

    ;; Each takes a real number, and is exact at the one exact argument that gives an exact result.
    (define-syntax define-hyperbolic
      (syntax-rules ()
        ((_ (name %of-flonum argument result) ...)
         (begin (define (name x)
                  (cond ((%eq? x argument) result)
                        ((real? x) (%of-flonum (%real->flonum x)))
                        (else (%fail "a real number" x))))
                ...))))

    (define-hyperbolic (sinh %fl-sinh 0 0) (cosh %fl-cosh 0 1) (tanh %fl-tanh 0 0)
                       (asinh %fl-asinh 0 0) (acosh %fl-acosh 1 0) (atanh %fl-atanh 0 0))

    (define (isqrt n)
      (let-values (((root rest) (exact-integer-sqrt (exact n))))
        (if (exact? n) root (inexact root))))

    (define (exact-floor x) (exact (floor x)))
    (define (exact-ceiling x) (exact (ceiling x)))
    (define (exact-round x) (exact (round x)))

    (define-open (fx1+ i) (fx+ i 1))
    (define-open (fx1- i) (fx- i 1))
    (define-open (fxmodulo i j) (modulo (fixnum i) (fixnum j)))
    (define-folding fx/ fxquotient ((i) (fxquotient 1 i)))

    ;; Zeros come in at the top of the fixnum's own width.
    (define-open (fxsrl i count)
      (let ((shifted (fxarithmetic-shift-right i count)))
        (if (%eq? count 0) i (%fx-and shifted (%fx-shift-right (greatest-fixnum) (%fx- count 1))))))

    (define (flonum->fixnum x)
      (if (%fl< (%fl-abs x) 1152921504606846976.)
          (%flonum->fixnum x)
          (%fail "a flonum in the range of the fixnums" x)))

    (define (logbit0 index n) (copy-bit index n #f))
    (define (logbit1 index n) (copy-bit index n #t))

    ;; Every bit beyond a fixnum's width is a copy of its sign.
    (define-open (fxlogbit? index i)
      (%check (%fx<= 0 index) "an index that is not negative")
      (fxodd? (fxarithmetic-shift-right i (fxmin index (%fx- (fixnum-width) 1)))))

    (define-open (fxlogbit0 index i) (fxand i (fxnot (fxarithmetic-shift-left 1 index))))
    (define-open (fxlogbit1 index i) (fxior i (fxarithmetic-shift-left 1 index)))
    (define-open (fxlogtest i j) (%not-eq? (%fx-and i j) 0))

    (define-open (fxnonnegative? i) (%fx<= 0 i))
    (define-open (fxnonpositive? i) (%fx<= i 0))
    (define-open (flnonnegative? x) (%fl<= 0. x))
    (define-open (flnonpositive? x) (%fl<= x 0.))

    ;; Gives a vector of the significand, the power of two and the sign.
    (define (decode-float x)
      (%check (%fl< (%fl-abs x) +inf.0) "a finite flonum")
      (let ((size (exact (%fl-abs x))) (sign (if (or (< x 0) (%eqv? x -0.)) -1 1)))
        (if (%eq? size 0)
            (vector 0 0 sign)
            (let* ((top (- (integer-length (numerator size)) (integer-length (denominator size))))
                   (power (max (- top 52) -1074)))
              (vector (/ size (expt 2 power)) power sign)))))

    (define (conjugate z) (if (real? z) z (make-rectangular (real-part z) (- (imag-part z)))))

    (define (magnitude-squared z)
      (if (real? z) (* z z) (+ (square (real-part z)) (square (imag-part z)))))))
