;;; Arithmetic on flonums, as R6RS and SRFI 144 share it. A result that is not real is a NaN.

(define-library (schemec numbers flonums)
  (export flonum? fl=? fl<? fl>? fl<=? fl>=?
          flinteger? flzero? flpositive? flnegative? flodd? fleven? flfinite? flinfinite? flnan?
          fl+ fl- fl* fl/ flabs flnumerator fldenominator flfloor flceiling fltruncate flround
          flexp fllog flsin flcos fltan flasin flacos flatan flsqrt flexpt
          checked-flonum)
  (import (schemec syntax) (schemec numbers))
  (begin
    (define-open (flonum? object) (%flonum? object))

    (define-open (checked-flonum x) (%check (%flonum? x) "an inexact real number") x)
    (define-open (second-flonum x y) (checked-flonum x) (checked-flonum y))
    (define-folding flonums second-flonum ((x) (checked-flonum x)))

    (define-open-comparison (fl=? x y) (%fl= x y) flonums)
    (define-open-comparison (fl<? x y) (%fl< x y) flonums)
    (define-open-comparison (fl>? x y) (%fl< y x) flonums)
    (define-open-comparison (fl<=? x y) (%fl<= x y) flonums)
    (define-open-comparison (fl>=? x y) (%fl<= y x) flonums)

    (define-open (flzero? x) (%fl= x 0.0))
    (define-open (flpositive? x) (%fl< 0.0 x))
    (define-open (flnegative? x) (%fl< x 0.0))
    (define-open (flfinite? x) (%fl< (%fl-abs x) +inf.0))
    (define-open (flinfinite? x) (%fl= (%fl-abs x) +inf.0))
    (define-open (flnan? x) (%not (%fl= x x)))
    (define-open (flinteger? x) (%fl= (%fl- x (%fl-floor x)) 0.0))

    (define-open (fleven? x)
      (if (flinteger? x) (flinteger? (%fl* x 0.5)) (%fail "an integer" x)))

    (define-open (flodd? x) (%not (fleven? x)))

    (define-folding fl+ %fl+ (() 0.0) ((x) (checked-flonum x)))
    (define-folding fl* %fl* (() 1.0) ((x) (checked-flonum x)))
    (define-folding fl- %fl- ((x) (%fl- -0.0 x)))
    (define-folding fl/ %fl/ ((x) (%fl/ 1.0 x)))

    (define (flnumerator x)
      (if (%fl< (%fl-floor x) x) (%real->flonum (%exact-numerator (%flonum->exact x))) x))

    (define (fldenominator x)
      (cond ((%fl< (%fl-floor x) x) (%real->flonum (%exact-denominator (%flonum->exact x))))
            ((flnan? x) x)
            (else 1.0)))

    (define-open (flabs x) (%fl-abs x))
    (define-open (flfloor x) (%fl-floor x))
    (define-open (flceiling x) (%fl-ceiling x))
    (define-open (fltruncate x) (%fl-truncate x))
    (define-open (flround x) (%fl-round x))
    (define-open (flsqrt x) (%fl-sqrt x))
    (define-open (flexpt x y) (%fl-expt x y))
    (define-open (flexp x) (%fl-exp x))
    (define-open (flsin x) (%fl-sin x))
    (define-open (flcos x) (%fl-cos x))
    (define-open (fltan x) (%fl-tan x))
    (define-open (flasin x) (%fl-asin x))
    (define-open (flacos x) (%fl-acos x))

    (define fllog
      (%open-coded (case-lambda ((x) (%fl-log x)) ((x base) (%fl/ (%fl-log x) (%fl-log base))))))

    (define flatan
      (%open-coded (case-lambda ((x) (%fl-atan x)) ((y x) (%fl-atan2 y x)))))))
