;; SRFI 144, where it goes beyond R6RS.
;; only: -O0, -O2
;> ok
(import (scheme base) (scheme inexact) (scheme flonum) (test check))

(define (all f . arguments) (call-with-values (lambda () (apply f arguments)) list))

(define-syntax check-near
  (syntax-rules ()
    ((_ (found wanted) ...) (for-each compare '(found ...) (list found ...) (list wanted ...)))))

(define (compare expression found wanted)
  (check (list expression (<= (abs (- found wanted)) (* 1e-14 (abs wanted)))) => (list expression #t)))

(define pi (acos -1))
(check-near (fl-e (exp 1)) (fl-1/e (exp -1)) (fl-e-2 (exp 2)) (fl-e-pi/4 (exp (/ pi 4)))
            (fl-log2-e (log fl-e 2)) (fl-log10-e (log fl-e 10)) (fl-log-2 (log 2)) (fl-1/log-2 (/ (log 2)))
            (fl-log-3 (log 3)) (fl-log-pi (log pi)) (fl-log-10 (log 10)) (fl-1/log-10 (/ (log 10)))
            (fl-pi pi) (fl-1/pi (/ pi)) (fl-2pi (* 2 pi)) (fl-pi/2 (/ pi 2)) (fl-pi/4 (/ pi 4))
            (fl-pi-squared (* pi pi)) (fl-degree (/ pi 180)) (fl-2/pi (/ 2 pi)) (fl-2/sqrt-pi (/ 2 (sqrt pi)))
            (fl-sqrt-2 (sqrt 2)) (fl-sqrt-3 (sqrt 3)) (fl-sqrt-5 (sqrt 5)) (fl-sqrt-10 (sqrt 10))
            (fl-1/sqrt-2 (sqrt .5)) (fl-cbrt-2 (flcbrt 2.)) (fl-cbrt-3 (expt 3 1/3)) (fl-4thrt-2 (expt 2 1/4))
            (fl-phi (- (square fl-phi) 1)) (fl-log-phi (log fl-phi)) (fl-1/log-phi (/ (log fl-phi)))
            (fl-euler (log fl-e-euler)) (fl-sin-1 (sin 1)) (fl-cos-1 (cos 1))
            (fl-gamma-1/2 (sqrt pi)) (fl-gamma-1/3 (flgamma (flonum 1/3))) (fl-gamma-2/3 (flgamma (flonum 2/3))))

(check-near ((flexp2 .5) (sqrt 2)) ((flexp-1 1e-20) 1e-20) ((fllog1+ 1e-20) 1e-20) ((flhypot 3e200 4e200) 5e200)
            (((make-fllog-base 3.) 81.) 4) ((flsinh 1.) (/ (- fl-e fl-1/e) 2)) ((flcosh 1.) (/ (+ fl-e fl-1/e) 2))
            ((fltanh 1.) (/ (flsinh 1.) (flcosh 1.))) ((flasinh (flsinh 2.)) 2) ((flacosh (flcosh 2.)) 2)
            ((flatanh (fltanh .5)) .5) ((flerf 1.) 0.8427007929497149) ((flerfc 1.) 0.15729920705028513)
            ((flfirst-bessel 1 2.) 0.5767248077568734) ((flsecond-bessel 0 1.) 0.08825696421567696)
            ((car (all flloggamma 5.)) (log 24)))
(check (map (lambda (x) (cadr (all flloggamma x))) '(3.5 -.5 -1.5 -0.)) => '(1. -1. 1. -1.))

(check (list (fladjacent 1. 2.) (fladjacent 0. 1.) (fladjacent +inf.0 0.) fl-fast-fl+*)
       => (list (+ 1 fl-epsilon) fl-least fl-greatest #f))
(check (list (flcopysign 2. -0.) (flsgn -0.) (flsign-bit -0.) (flsign-bit 1.) (make-flonum 3. 4) (make-flonum 1. (expt 2 40)))
       => '(-2. -1. 1 0 48. +inf.0))
(check (map (lambda (x) (all flinteger-fraction x)) '(2.5 -3. -inf.0)) => '((2. .5) (-3. -0.) (-inf.0 -0.)))
(check (map (lambda (x) (all flnormalized-fraction-exponent x)) (list -8. 0. fl-least -inf.0))
       => '((-.5 4) (0. 0) (.5 -1073) (-.5 1025)))
(check (cons (flexponent 9.) (map flinteger-exponent '(.3 0. +nan.0)))
       => (list 3. -2 fl-integer-exponent-zero fl-integer-exponent-nan))
(check (map (lambda (x) (list (flnormalized? x) (fldenormalized? x) (flunordered? 1. x))) (list 1. fl-least 0. +nan.0))
       => '((#t #f #f) (#f #t #f) (#f #f #f) (#f #f #t)))

(check (list (flmax) (flmin) (flmax +nan.0 1.) (flmin 2. +nan.0 1.)) => '(-inf.0 +inf.0 1. 1.))
(check (list (fl+* .1 10. -1.) (flabsdiff 1. 3.) (flposdiff 1. 3.) (flposdiff 3. 1.) (flsquare 3.) (fllog2 8.) (fllog10 1e3))
       => (list (expt 2. -54) 2. 0. 2. 9. 3. 3.))
(check (list (flquotient -7. 2.) (flremainder -7. 2.) (flquotient 1. .1) (flquotient -1. 2.)) => '(-3. -1. 9. -0.))
(check (map (lambda (x y) (all flremquo x y)) '(5. 7. -7. 23. 1.) '(2. 2. 2. -2.25 +inf.0))
       => '((1. 2) (-1. 4) (1. -4) (.5 -2) (1. 0)))
(check-error (make-fllog-base 1.) "expected a base above 1, found 1.0")

(checks-passed)
