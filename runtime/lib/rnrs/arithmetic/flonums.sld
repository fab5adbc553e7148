;;; Flonums.

(define-library (rnrs arithmetic flonums)
  (export flonum? real->flonum fixnum->flonum fl=? fl<? fl>? fl<=? fl>=?
          flinteger? flzero? flpositive? flnegative? flodd? fleven? flfinite? flinfinite? flnan?
          flmax flmin fl+ fl- fl* fl/ flabs fldiv flmod fldiv-and-mod fldiv0 flmod0 fldiv0-and-mod0
          flnumerator fldenominator flfloor flceiling fltruncate flround
          flexp fllog flsin flcos fltan flasin flacos flatan flsqrt flexpt
          &no-infinities make-no-infinities-violation no-infinities-violation?
          &no-nans make-no-nans-violation no-nans-violation?)
  (import (schemec syntax) (schemec numbers) (schemec numbers flonums) (schemec numbers division)
          (only (rnrs conditions) define-condition-type &implementation-restriction))
  (begin
    (define-open (real->flonum x) (to-flonum x))
    (define-open (fixnum->flonum i) (%fixnum->flonum i))

    ;; These give a NaN if either operand is one, unlike those of SRFI 144.
    (define-open (larger x y) (cond ((%fl< x y) y) ((%fl<= y x) x) (else (%cold +nan.0))))
    (define-open (smaller x y) (cond ((%fl< x y) x) ((%fl<= y x) y) (else (%cold +nan.0))))
    (define-folding flmax larger ((x) (checked-flonum x)))
    (define-folding flmin smaller ((x) (checked-flonum x)))

    (define-condition-type &no-infinities &implementation-restriction
      make-no-infinities-violation no-infinities-violation?)

    (define-condition-type &no-nans &implementation-restriction
      make-no-nans-violation no-nans-violation?)))
