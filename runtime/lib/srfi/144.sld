;;; Flonums. The procedures defined here differ from those of the same name in R6RS, or have none.

(define-library (srfi 144)
  (export fl-e fl-1/e fl-e-2 fl-e-pi/4 fl-log2-e fl-log10-e fl-log-2 fl-1/log-2 fl-log-3 fl-log-pi
          fl-log-10 fl-1/log-10 fl-pi fl-1/pi fl-2pi fl-pi/2 fl-pi/4 fl-pi-squared fl-degree fl-2/pi
          fl-2/sqrt-pi fl-sqrt-2 fl-sqrt-3 fl-sqrt-5 fl-sqrt-10 fl-1/sqrt-2 fl-cbrt-2 fl-cbrt-3
          fl-4thrt-2 fl-phi fl-log-phi fl-1/log-phi fl-euler fl-e-euler fl-sin-1 fl-cos-1
          fl-gamma-1/2 fl-gamma-1/3 fl-gamma-2/3 fl-greatest fl-least fl-epsilon fl-fast-fl+*
          fl-integer-exponent-zero fl-integer-exponent-nan
          flonum fladjacent flcopysign make-flonum flinteger-fraction flexponent flinteger-exponent
          flnormalized-fraction-exponent flsign-bit
          flonum? fl=? fl<? fl>? fl<=? fl>=? flunordered? flinteger? flzero? flpositive? flnegative?
          flodd? fleven? flfinite? flinfinite? flnan? flnormalized? fldenormalized?
          flmax flmin fl+ fl* fl+* fl- fl/ flabs flabsdiff flposdiff flsgn flnumerator fldenominator
          flfloor flceiling flround fltruncate
          flexp flexp2 flexp-1 flsquare flsqrt flcbrt flhypot flexpt
          fllog fllog1+ fllog2 fllog10 make-fllog-base
          flsin flcos fltan flasin flacos flatan flsinh flcosh fltanh flasinh flacosh flatanh
          flquotient flremainder flremquo
          flgamma flloggamma flfirst-bessel flsecond-bessel flerf flerfc)
  (import (schemec syntax) (schemec numbers) (schemec numbers flonums) (schemec numbers constants))
  (begin
    ;;; Building and taking apart

    (define-open (flonum x) (to-flonum x))
    (define-open (fladjacent x y) (%fl-nextafter x y))
    (define-open (flcopysign x y) (%fl-copysign x y))
    (define-open (make-flonum x exponent) (%fl-ldexp x exponent))
    (define-open (flexponent x) (%fl-logb x))
    (define-open (flsgn x) (%fl-copysign 1.0 x))
    (define-open (flsign-bit x) (if (%fl< (flsgn x) 0.0) 1 0))

    (define-open (flinteger-fraction x)
      (let ((whole (%fl-truncate x)))
        (%values whole (%fl-copysign (if (%fl= x whole) 0.0 (%fl- x whole)) x))))

    (define (flinteger-exponent x)
      (cond ((flzero? x) fl-integer-exponent-zero)
            ((flnan? x) fl-integer-exponent-nan)
            ((flinfinite? x) 2147483647)
            (else (%flonum->fixnum (%fl-logb x)))))

    (define (flnormalized-fraction-exponent x)
      (cond ((or (flnan? x) (flzero? x)) (%values x 0))
            ((flfinite? x)
             (let ((exponent (%fx+ (flinteger-exponent x) 1)))
               (%values (%fl-ldexp x (%fx- 0 exponent)) exponent)))
            ;; An infinity stands for 2^1024, the first power of two that overflows.
            (else (%values (%fl* 0.5 (flsgn x)) 1025))))

    ;;; Predicates

    (define-open (flunordered? x y) (%not (or (%fl<= x y) (%fl< y x))))
    (define-open (below-normal? x) (%fl< (%fl-abs x) 2.2250738585072014e-308))
    (define-open (flnormalized? x) (and (flfinite? x) (%not (below-normal? x))))
    (define-open (fldenormalized? x) (and (below-normal? x) (%not (flzero? x))))

    ;;; Arithmetic

    ;; These ignore a NaN, as C's do.
    (define-open (larger x y) (if (or (%fl< x y) (flnan? x)) y x))
    (define-open (smaller x y) (if (or (%fl< y x) (flnan? x)) y x))
    (define-folding flmax larger (() -inf.0) ((x) (checked-flonum x)))
    (define-folding flmin smaller (() +inf.0) ((x) (checked-flonum x)))

    (define-open (fl+* x y z) (%fl-fma x y z))
    (define-open (flabsdiff x y) (%fl-abs (%fl- x y)))
    (define-open (flposdiff x y) (if (%fl<= x y) 0.0 (%fl- x y)))
    (define-open (flsquare x) (%fl* x x))
    (define-open (flhypot x y) (%fl-hypot x y))
    (define-open (flremainder x y) (%fl-fmod x y))

    (define-open (flquotient x y)
      (let ((rest (%fl-fmod x y)) (ratio (%fl/ x y)))
        (if (flnan? rest) ratio (%fl-copysign (%fl-round (%fl/ (%fl- x rest) y)) ratio))))

    ;; Whole multiples of eight divisors are taken out first, which leaves three bits of the quotient.
    (define (flremquo x y)
      (let* ((size (%fl-abs y))
             (reduced (%fl-fmod (%fl-abs x) (%fl* 8.0 size)))
             (rest (%fl-fmod reduced size)))
        (if (flnan? rest)
            (%values rest 0)
            (let* ((whole (%flonum->fixnum (flquotient reduced size)))
                   (twice (%fl+ rest rest))
                   (up? (or (%fl< size twice) (and (%fl= size twice) (odd? whole))))
                   (nearest (if up? (%fx+ whole 1) whole)))
              (%values (%fl* (flsgn x) (if up? (%fl- rest size) rest))
                       (if (%fl= (flsgn x) (flsgn y)) nearest (%fx- 0 nearest)))))))

    ;;; Transcendental functions

    (define-open (flexp2 x) (%fl-exp2 x))
    (define-open (flexp-1 x) (%fl-expm1 x))
    (define-open (flcbrt x) (%fl-cbrt x))
    (define-open (fllog1+ x) (%fl-log1p x))
    (define-open (fllog2 x) (%fl-log2 x))
    (define-open (fllog10 x) (%fl-log10 x))
    (define-open (flsinh x) (%fl-sinh x))
    (define-open (flcosh x) (%fl-cosh x))
    (define-open (fltanh x) (%fl-tanh x))
    (define-open (flasinh x) (%fl-asinh x))
    (define-open (flacosh x) (%fl-acosh x))
    (define-open (flatanh x) (%fl-atanh x))
    (define-open (flerf x) (%fl-erf x))
    (define-open (flerfc x) (%fl-erfc x))
    (define-open (flgamma x) (%fl-tgamma x))

    (define (make-fllog-base base)
      (cond ((%not (%fl< 1.0 base)) (%fail "a base above 1" base))
            ((%fl= base 2.0) fllog2)
            ((%fl= base 10.0) fllog10)
            (else (let ((unit (%fl-log base))) (lambda (x) (%fl/ (%fl-log x) unit))))))

    ;; Below zero, the sign of the gamma function changes at each integer.
    (define (flloggamma x)
      (%values (%fl-lgamma x)
               (cond ((flzero? x) (flsgn x))
                     ((and (%fl< (%fl-floor x) x) (%fl< x 0.0) (flodd? (%fl-floor x))) -1.0)
                     (else 1.0))))

    ;; The C library takes an order of 32 bits.
    (define-open (order n)
      (if (and (%fx< -2147483648 n) (%fx< n 2147483648)) n (%fail "an order of less than 2^31 either way" n)))

    (define-open (flfirst-bessel n x) (%fl-jn x (order n)))
    (define-open (flsecond-bessel n x) (%fl-yn x (order n)))))
