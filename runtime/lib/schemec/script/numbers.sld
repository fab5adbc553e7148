;;; What Chez Scheme, MIT Scheme and Guile have for numbers, beyond other names for standard ones.

(define-library (schemec script numbers)
  (export add1 (rename add1 1+) sub1 (rename sub1 1-) (rename sub1 -1+) cube isqrt expt-mod
          nonnegative? nonpositive? exact-nonnegative-integer? exact-positive-integer?
          exact-rational? bignum? ratnum? sinh cosh tanh asinh acosh atanh
          exact-floor exact-ceiling exact-round fx1+ fx1- fxmodulo fxsrl
          flonum->fixnum logbit0 logbit1)
  (import (schemec syntax) (schemec numbers) (schemec numbers fixnums) (only (srfi 151) copy-bit))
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

    ;; Zeros come in at the top of the fixnum's own width.
    (define-open (fxsrl i count)
      (let ((shifted (fxarithmetic-shift-right i count)))
        (if (%eq? count 0) i (%fx-and shifted (%fx-shift-right (greatest-fixnum) (%fx- count 1))))))

    (define (flonum->fixnum x)
      (if (%fl< (%fl-abs x) 1152921504606846976.)
          (%flonum->fixnum x)
          (%fail "a flonum in the range of the fixnums" x)))

    (define (logbit0 index n) (copy-bit index n #f))
    (define (logbit1 index n) (copy-bit index n #t))))
