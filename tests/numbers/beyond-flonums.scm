;;; Exact operands beyond the range of flonums, and complex quotients near its ends. The expected
;;; values of the elementary functions are from mpmath, at 1,500 digits.

(import (scheme base) (scheme complex) (scheme inexact) (test check) (test opaque))

(define vast (expt 10 400))
(define tiny (/ vast))
(define (rect x y) (make-rectangular x y))

;; Gives `expected` if each part of `found` is within rounding error of its own, or else `found`.
(define (settle found expected)
  (define (near? part) (<= (abs (- (part found) (part expected))) (* 1e-12 (abs (part expected)))))
  (if (and (inexact? found) (near? real-part) (near? imag-part)) expected found))

(define-syntax check-near
  (syntax-rules (=>)
    ((_ found => expected) (check (settle found expected) => expected))))

;;; Arithmetic

(define (two-to n) (expt 2 n))
(check (list (* (two-to 1400) (expt 2. -900)) (* (expt 2. 900) (two-to -1400))
             (/ (two-to 1400) (expt 2. 900)) (/ (expt 2. -900) (two-to -1400)))
       => (map (lambda (n) (expt 2. n)) '(500 -500 500 500)))
(check (list (- (two-to 1024) (expt 2. 1023)) (+ (expt -2. 1023) (two-to 1024)))
       => (make-list 2 (expt 2. 1023)))
(check-near (* 1e300 (/ (* 3 (expt 10 320)))) => 3.333333333333333e-21)
(check (list (* vast 0.0) (* -0.0 vast) (/ 0.0 tiny) (/ tiny 0.0) (/ vast -0.0) (* tiny -inf.0))
       => '(0.0 -0.0 0.0 +inf.0 -inf.0 -inf.0))
(check (list (- vast +inf.0) (/ +inf.0 vast) (/ vast -inf.0) (+ vast 0.0) (- 0.0 tiny) (* vast 2.0))
       => '(-inf.0 +inf.0 -0.0 +inf.0 -0.0 +inf.0))
(check (nan? (* vast +nan.0)) => #t)
(check (list (quotient (two-to 1400) (expt 2. 900)) (floor-quotient -1.0 vast) (modulo vast 7.0)
             (gcd vast 48.0) (lcm vast 0.0) (lcm 0.0 vast) (lcm vast 3.0))
       => (list (expt 2. 500) -1.0 4.0 16.0 0.0 0.0 +inf.0))
(check (list (min vast 1.0) (max (- vast) 1.0) (max vast 1.0) (rationalize 1.5 vast) (rationalize 0.5 tiny))
       => '(1.0 1.0 +inf.0 0.0 0.5))

;;; Complex arithmetic

(check-near (* (rect vast vast) 1e-300) => 1e+100+1e+100i)
(check-near (* (rect vast (* 2 vast)) 1e-300+1e-300i) => -1e+100+3e+100i)
(check-near (/ 1e300+2e300i vast) => 1e-100+2e-100i)
(check-near (/ 1e300 (rect vast vast)) => 5e-101-5e-101i)
(check-near (/ (rect tiny tiny) 0.0+1e-300i) => 1e-100-1e-100i)
(check (* (rect vast vast) 1.0+1.0i) => 0.0+inf.0i)
(check (* (rect tiny tiny) +inf.0+0.0i) => +inf.0+inf.0i)

(check (map / '(1e308+1e308i 5e307+5e307i 5e-324+5e-324i 1e308+1e308i 1e200-0.0i 1e308+1e308i)
              '(1e308+1e308i 1e308+1e308i 5e-324-5e-324i 1.0+1.0i 1.0+0.0i +inf.0+1.0i))
       => '(1.0+0.0i 0.5+0.0i 0.0+1.0i 1e308+0.0i 1e200-0.0i 0.0+0.0i))
(check-near (/ 1e307+1e-307i 1e204+1e-204i) => 1e+103-1e-305i)
(check-near (/ 1e308 1e308+1e308i) => 0.5-0.5i)
(check (zero? (expt 1e200+1e200i -2)) => #t)

;; Code that takes complex numbers apart has their arithmetic inline, and must agree with the runtime.
(define (inline-parts a b)
  (let ((product (* a b)) (ratio (/ a b)))
    (map number->string (list (real-part product) (imag-part product) ratio))))
(define (runtime-parts a b)
  (let ((results (map (lambda (operate) (operate a b)) (list * /))))
    (map number->string (list (real-part (car results)) (imag-part (car results)) (cadr results)))))
(let ((operands '(1e308+1e308i 1e-300-1e300i 1.5+0.1i 1e100+1e-100i)))
  (for-each (lambda (a)
              (for-each (lambda (b) (check (inline-parts a b) => (runtime-parts (opaque a) (opaque b))))
                        operands))
            operands))

;;; Powers and roots

(check-near (expt vast 0.5) => 1e+200)
(check-near (expt tiny -1/3) => 2.1544346900318837e+133)
(check-near (expt (- (expt 10 310)) -1.0) => -1e-310)
(check-near (expt (- tiny) 1/4) => 7.071067811865475e-101+7.071067811865475e-101i)
(check-near (expt (rect tiny tiny) 0.5) => 1.0986841134678099e-200+4.550898605622274e-201i)
(check-near (expt -1 (+ vast 1/4)) => 0.7071067811865476+0.7071067811865476i)
(check-near (sqrt (rect vast vast)) => 1.09868411346781e+200+4.550898605622273e+199i)
(check-near (sqrt (rect (- vast) -1)) => 5e-201-1e+200i)
(check-near (sqrt (rect tiny (* -3 tiny))) => 1.442615274452683e-200-1.0397782600555706e-200i)
(check-near (make-polar (* 2 (expt 10 308)) 0.8) => 1.3934134186943309e+308+1.4347121817990456e+308i)
(check-near (make-polar 1e300 tiny) => 1e+300+1e-100i)
(check-near (make-polar 2 vast) => -0.10809994020478117-1.9970764639661955i)
(check (list (expt 0.0 tiny) (expt +inf.0 tiny) (expt 0 tiny) (expt vast 0.0) (expt vast -2.0) (expt tiny +inf.0))
       => '(0.0 +inf.0 0.0 1.0 0.0 0.0))
(check (magnitude (rect (* 3 vast) (* 4 vast))) => (* 5 vast))

;;; Elementary functions

(check-near (sin vast) => -0.9985382319830978)
(check-near (cos (- vast)) => -0.054049970102390585)
(check-near (tan (/ vast 7)) => 2.0361327405161505)
(check-near (sin (rect vast 1)) => -1.5408250088957696-0.06351958938074119i)
(check-near (cos (rect vast 1)) => -0.0834034621773418+1.1734833221255077i)
(check-near (exp (rect 1 vast)) => -0.146923051558083-2.714308331021277i)
(check-near (log (- tiny)) => -921.0340371976183+3.141592653589793i)
(check-near (asin vast) => 1.5707963267948966-921.7271843781782i)
(check-near (asin (- vast)) => -1.5707963267948966+921.7271843781782i)
(check-near (acos vast) => 0.0+921.7271843781782i)
(check-near (acos (- vast)) => 3.141592653589793-921.7271843781782i)
(check-near (asin (rect vast (* -2 vast))) => 0.4636476090008061-922.5319033343952i)
(check-near (acos (rect (- vast) vast)) => 2.356194490192345-922.0737579684582i)
(check-near (asin (rect 2 tiny)) => 1.5707963267948966+1.3169578969248168i)
(check-near (asin (rect 2 (- tiny))) => 1.5707963267948966-1.3169578969248168i)
(check-near (atan (rect tiny 1)) => 0.7853981633974483+460.8635921890891i)
(check-near (atan (rect (- tiny) -1)) => -0.7853981633974483-460.8635921890891i)
(check-near (atan (rect (- tiny) 2)) => -1.5707963267948966+0.5493061443340549i)
(check-near (atan (rect 0 (- vast))) => -1.5707963267948966+0.0i)

(checks-passed) ;> ok
