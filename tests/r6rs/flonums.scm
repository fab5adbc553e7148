;; The flonums of R6RS.
;; only: -O0, -O2
;> ok
(import (scheme base) (scheme inexact) (rnrs arithmetic flonums) (test check)
        (only (rnrs conditions) implementation-restriction-violation? define-condition-type))

(define (all f . arguments) (call-with-values (lambda () (apply f arguments)) list))
(define (same? a b) (or (eqv? a b) (and (flonum? a) (flonum? b) (nan? a) (nan? b))))
(define samples '(0. -0. 1. -2.5 .75 3. 1e300 +inf.0 -inf.0 +nan.0))

;; `quick` must give what `generic` gives, or a NaN where that is not real.
(define (agree quick generic . arguments)
  (let* ((result (apply generic arguments)) (wanted (if (and (number? result) (not (real? result))) +nan.0 result)))
    (check (list quick arguments (same? (apply quick arguments) wanted)) => (list quick arguments #t))))

(for-each (lambda (quick generic) (for-each (lambda (x) (agree quick generic x)) samples))
          (list flinteger? flzero? flpositive? flnegative? flfinite? flinfinite? flnan? fl- fl/ flabs
                flfloor flceiling fltruncate flround flexp flsin flcos fltan flasin flacos flatan flsqrt)
          (list integer? zero? positive? negative? finite? infinite? nan? - / abs
                floor ceiling truncate round exp sin cos tan asin acos atan sqrt))

(for-each (lambda (quick generic)
            (for-each (lambda (x) (for-each (lambda (y) (agree quick generic x y)) samples)) samples))
          (list fl=? fl<? fl>? fl<=? fl>=? flmax flmin fl+ fl- fl* fl/ flatan)
          (list = < > <= >= max min + - * / atan))

(check (list (fl+) (fl*) (fl- 1. 2. 3.) (fl/ 8. 2. 2.) (flmax 1. 3. 2.) (fl<? 1. 2. 2.) (fl<=? 1. 2. 2.))
       => '(0. 1. -4. 2. 3. #f #t))
(check (list (flodd? -3.) (fleven? -3.) (fleven? 1e300) (fllog 1.) (fllog 4. 2.) (flnan? (fllog -1.)) (flexpt -2. 3.))
       => '(#t #f #t 0. 2. #t -8.))
(check (list (map flnumerator '(.75 -0. +inf.0)) (map fldenominator '(.75 0. +inf.0))) => '((3. -0. +inf.0) (4. 1. 1.)))
(check (list (real->flonum 1/2) (fixnum->flonum 3)) => '(.5 3.))
(check (list (fldiv -123. 10.) (flmod -123. 10.) (fldiv0 125. -10.) (flmod0 125. -10.) (flmod -4. 2.))
       => '(-13. 7. -13. -5. 0.))
(check (list (all fldiv-and-mod -123. -10.) (all fldiv0-and-mod0 -123. 10.)) => '((13. 7.) (-12. -3.)))
(check (list (fldiv 1. 0.) (flnan? (flmod 1. 0.)) (flnan? (flmod +inf.0 1.))) => '(+inf.0 #t #t))

(check-error (apply fl+ '(1. 2)) "fl+: expected an inexact real number, found 2")
(check-error (flodd? 1.5) "flodd?: expected an integer, found 1.5")

(define-condition-type &no-large-infinities &no-infinities make-large large?)
(define-condition-type &no-quiet-nans &no-nans make-quiet quiet?)
(check (map (lambda (condition)
              (list (implementation-restriction-violation? condition)
                    (no-infinities-violation? condition) (no-nans-violation? condition)))
            (list (make-no-infinities-violation) (make-no-nans-violation) (make-large) (make-quiet)))
       => '((#t #t #f) (#t #f #t) (#t #t #f) (#t #f #t)))

(checks-passed)
