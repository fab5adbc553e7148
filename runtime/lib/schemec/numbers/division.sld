;;; The division of R6RS. `mod` is never negative, and `mod0` is as near to zero as can be.

(define-library (schemec numbers division)
  (export div mod div-and-mod div0 mod0 div0-and-mod0
          fldiv flmod fldiv-and-mod fldiv0 flmod0 fldiv0-and-mod0)
  (import (schemec syntax) (schemec numbers))
  (begin
    ;;; Flonums. A remainder is found exactly, and its quotient from that.

    (define-open (flmod x y)
      (let ((rest (%fl-fmod x y)))
        (if (%fl< rest 0.0) (%fl+ rest (%fl-abs y)) (%fl-abs rest))))

    (define-open (flmod0 x y)
      (let* ((rest (%fl-fmod x y)) (twice (%fl+ rest rest)) (size (%fl-abs y)))
        (cond ((%fl<= size twice) (%fl- rest size))
              ((%fl< twice (%fl- 0.0 size)) (%fl+ rest size))
              (else (%fl+ rest 0.0)))))

    (define-open (quotient-leaving rest x y)
      (if (%fl< (%fl-abs rest) +inf.0)
          (%fl-round (%fl- (%fl/ x y) (%fl/ rest y)))
          (%cold (%fl/ x y))))

    (define-open (fldiv x y) (quotient-leaving (flmod x y) x y))
    (define-open (fldiv0 x y) (quotient-leaving (flmod0 x y) x y))

    (define-open (fldiv-and-mod x y)
      (let ((rest (flmod x y))) (%values (quotient-leaving rest x y) rest)))

    (define-open (fldiv0-and-mod0 x y)
      (let ((rest (flmod0 x y))) (%values (quotient-leaving rest x y) rest)))

    ;;; Any real numbers

    ;; Defines a division from its cases. An exact operand may be beyond the range of flonums, so
    ;; beside a finite flonum it stays exact, and only the result is rounded.
    (define-syntax define-real-division
      (syntax-rules ()
        ((_ (name x y) of-flonums of-exact)
         (define (name x y)
           (define (divide x y) of-exact)
           (unless (rational? x) (%fail "a finite real number" x))
           (%check (%real? y) "a real number")
           (cond ((%= y 0) (%fail "a divisor other than zero" y))
                 ((%not (or (%flonum? x) (%flonum? y))) (divide x y))
                 ((or (and (%flonum? x) (%flonum? y)) (%not (rational? y))) (of-flonums (to-flonum x) y))
                 (else (to-flonum (divide (exact x) (exact y)))))))))

    (define (exact-div x y)
      (if (%< y 0) (%exact-ceiling (%/ x y)) (%exact-floor (%/ x y))))

    (define (exact-div0 x y) (exact-div (%+ x (%/ (abs y) 2)) y))

    (define-real-division (real-div x y) fldiv (exact-div x y))
    (define-real-division (real-mod x y) flmod (%- x (%* y (exact-div x y))))
    (define-real-division (real-div0 x y) fldiv0 (exact-div0 x y))
    (define-real-division (real-mod0 x y) flmod0 (%- x (%* y (exact-div0 x y))))

    ;;; Exact integers, which are open-coded so that their results are known to be integers

    (define-open (integers? x y) (and (%exact-integer? x) (%exact-integer? y)))

    (define-open (div x y)
      (if (integers? x y)
          (let ((truncated (%quotient x y)))
            (cond ((or (%<= 0 x) (%eq? (%remainder x y) 0)) truncated)
                  ((%< 0 y) (%- truncated 1))
                  (else (%+ truncated 1))))
          (%cold (real-div x y))))

    (define-open (mod x y)
      (cond ((%not (integers? x y)) (%cold (real-mod x y)))
            ((%< y 0) (%cold (let ((rest (%modulo x y))) (if (%eq? rest 0) 0 (magnitude-less y rest)))))
            (else (%modulo x y))))

    ;; Both operands are negative, and `y` is the lesser, so a fixnum `y` gives a fixnum.
    (define-open (magnitude-less y rest) (if (%fixnum? y) (%fx- rest y) (%- rest y)))

    (define (upper-half? rest y) (%<= (abs y) (%+ rest rest)))

    (define (div0 x y)
      (cond ((%not (integers? x y)) (real-div0 x y))
            ((upper-half? (mod x y) y) (%+ (div x y) (if (%< 0 y) 1 -1)))
            (else (div x y))))

    (define (mod0 x y)
      (if (integers? x y)
          (let ((rest (mod x y))) (if (upper-half? rest y) (%- rest (abs y)) rest))
          (real-mod0 x y)))

    (define-open (div-and-mod x y) (%values (div x y) (mod x y)))
    (define (div0-and-mod0 x y) (%values (div0 x y) (mod0 x y)))))
