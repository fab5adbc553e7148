;;; The numeric procedures of (scheme base), and what the other numeric libraries build on.
;;;
;;; The common ones are open-coded, with their fixnum and flonum cases apart from the rest, so that
;;; the type of each result follows from the types of that call's operands.

(define-library (schemec numbers)
  (export number? complex? real? rational? integer? exact? inexact? exact-integer?
          = < > <= >= zero? positive? negative? odd? even? max min + * - / abs square
          quotient remainder modulo floor/ floor-quotient floor-remainder
          truncate/ truncate-quotient truncate-remainder gcd lcm numerator denominator
          floor ceiling truncate round rationalize exact-integer-sqrt expt
          exact inexact (rename exact inexact->exact) (rename inexact exact->inexact)
          number->string string->number
          real-part imag-part define-open define-folding define-wide-folding define-open-comparison
          on-exact-integers to-flonum to-radians)
  (import (schemec syntax))
  (begin
    (define-syntax define-open
      (syntax-rules ()
        ((_ (name parameter ...) form ...)
         (define name (%open-coded (lambda (parameter ...) form ...))))))

    ;; Defines a procedure that combines its arguments from the left. The clauses take fewer than two.
    (define-syntax define-folding
      (syntax-rules ()
        ((_ name combine clause ...)
         (define name
           (%open-coded
            (case-lambda
              ((a b) (combine a b))
              clause ...
              ((a b . more)
               (%if-open (%apply name (combine a b) more)
                         (let loop ((result (combine a b)) (more more))
                           (if (%pair? more)
                               (loop (combine result (%car more)) (%cdr more))
                               result))))))))))

    ;; Hash functions combine three or four words at a time, often through an alias, which is not
    ;; open-coded. These clauses spare such a call its rest list.
    (define-syntax define-wide-folding
      (syntax-rules ()
        ((_ name combine clause ...)
         (define-folding name combine clause ...
           ((a b c) (combine (combine a b) c))
           ((a b c d) (combine (combine (combine a b) c) d))))))

    (define-open (number z) (%check (%number? z) "a number") z)
    (define-open (real x) (%check (%real? x) "a real number") x)
    (define-open (integer n) (%check (%integer? n) "an integer") n)

    ;;; Types and exactness

    (define-open (number? object) (%number? object))
    (define-open (complex? object) (%number? object))
    (define-open (real? object) (%real? object))
    (define-open (integer? object) (%integer? object))
    (define-open (exact-integer? object) (%exact-integer? object))
    (define-open (flonum-finite? x) (%fl< (%fl-abs x) +inf.0))

    (define-open (rational? object)
      (if (%flonum? object) (flonum-finite? object) (%exact-rational? object)))

    (define-open (real-part z) (if (%compnum? z) (%real-part z) (number z)))
    (define-open (imag-part z) (if (%compnum? z) (%imaginary-part z) (begin (number z) 0)))

    (define-open (inexact? z)
      (cond ((%flonum? z) #t)
            ((%exact-rational? z) #f)
            (else (%cold (%flonum? (real-part z))))))

    (define-open (exact? z) (%not (inexact? z)))

    (define-open (to-flonum x)
      (cond ((%flonum? x) x)
            ((%fixnum? x) (%fixnum->flonum x))
            (else (%real->flonum x))))

    (define-open (to-radians x)
      (cond ((%flonum? x) x)
            ((%fixnum? x) (%fixnum->flonum x))
            (else (%real->radians x))))

    (define-open (inexact z)
      (cond ((%flonum? z) z)
            ((%fixnum? z) (%fixnum->flonum z))
            ((%real? z) (%real->flonum z))
            (else (%cold (%complex->inexact z)))))

    (define-open (real->exact x)
      (cond ((%not (%flonum? x)) x)
            ((and (%fl< (%fl-abs x) 1e18) (%fl= (%fixnum->flonum (%flonum->fixnum x)) x))
             (%flonum->fixnum x))
            ((flonum-finite? x) (%cold (%flonum->exact x)))
            (else (%fail "a finite number" x))))

    (define (complex->exact z)
      (%make-rectangular (real->exact (real-part z)) (real->exact (imag-part z))))

    (define-open (exact z) (if (%real? z) (real->exact z) (%cold (complex->exact z))))

    ;;; Comparison

    (define-open (second-number a b) (number a) (number b))
    (define-open (second-real a b) (real a) (real b))
    (define-folding numbers second-number ((z) (number z)))
    (define-folding reals second-real ((x) (real x)))

    ;; The arguments after a pair that is out of order still have their types checked.
    (define-syntax define-open-comparison
      (syntax-rules ()
        ((_ (name a b) in-order check-types)
         (define name
           (%open-coded
            (case-lambda
              ((a b) in-order)
              ((a) (check-types a) #t)
              ((a b . more)
               (%if-open (if in-order (%apply name b more) (begin (%apply check-types more) #f))
                         (let loop ((a a) (b b) (more more) (so-far #t))
                           (let ((so-far (and in-order so-far)))
                             (if (%pair? more)
                                 (loop b (%car more) (%cdr more) so-far)
                                 so-far)))))))))))

    (define-open-comparison (= a b) (%= a b) numbers)
    (define-open-comparison (< a b) (%< a b) reals)
    (define-open-comparison (> a b) (%< b a) reals)
    (define-open-comparison (<= a b) (%<= a b) reals)
    (define-open-comparison (>= a b) (%<= b a) reals)

    (define-open (zero? z) (%= z 0))
    (define-open (positive? x) (%< 0 x))
    (define-open (negative? x) (%< x 0))

    (define-open (odd? n)
      (if (%fixnum? n)
          (%not-eq? (%fx-and n 1) 0)
          (%cold (%exact-odd? (if (%flonum? (integer n)) (%flonum->exact n) n)))))

    (define-open (even? n) (%not (odd? n)))

    ;; Gives `if-less` if a < b, and `otherwise` if not, or a NaN if either is one.
    (define-syntax define-choice
      (syntax-rules ()
        ((_ (name a b) if-less otherwise)
         (define-open (name a b)
           (cond ((and (%fixnum? a) (%fixnum? b)) (if (%fx< a b) if-less otherwise))
                 ((or (%flonum? a) (%flonum? b))
                  (let ((a (to-flonum a)) (b (to-flonum b)))
                    (cond ((%fl< a b) if-less)
                          ((%fl<= b a) otherwise)
                          (else (%cold +nan.0)))))
                 (else (%cold (if (%< a b) if-less otherwise))))))))

    (define-choice (larger a b) b a)
    (define-choice (smaller a b) a b)
    (define-folding max larger ((x) (real x)))
    (define-folding min smaller ((x) (real x)))

    ;;; Arithmetic

    (define-folding + %+ (() 0) ((z) (number z)))
    (define-folding * %* (() 1) ((z) (number z)))
    ;; Subtracting from zero would lose the sign of an inexact zero.
    (define-folding - %- ((z) (%* z -1)))
    (define-folding / %/ ((z) (%/ 1 z)))

    (define-open (square z) (%* z z))

    (define-open (abs x)
      (cond ((%fixnum? x) (if (%fx< x 0) (%- 0 x) x))
            ((%flonum? x) (%fl-abs x))
            (else (%cold (if (%< x 0) (%- 0 x) x)))))

    (define (expt base exponent)
      (cond ((%eq? exponent 2) (%* base base))
            ((and (%flonum? base) (%exact-integer? exponent)) (%fl-integer-expt base exponent))
            ((and (%eq? base 2) (%fixnum? exponent) (%fx-below? exponent 60))
             (%fx-shift-left 1 exponent))
            ((and (%exact-integer? base) (%exact-integer? exponent) (%<= 0 exponent))
             (%integer-expt base exponent))
            ((and (%flonum? base) (%flonum? exponent) (%fl<= 0.0 base)) (%fl-expt base exponent))
            ((and (%eq? base 0) (%not (or (%= exponent 0) (%< 0 (real-part exponent)))))
             (%fail "an exponent with a positive real part, for a base of exact zero" exponent))
            (else (%cold (%expt base exponent)))))

    ;;; Integers

    (define-open (quotient n d) (%quotient n d))
    (define-open (remainder n d) (%remainder n d))
    (define-open (modulo n d) (%modulo n d))
    (define-open (truncate-quotient n d) (%quotient n d))
    (define-open (truncate-remainder n d) (%remainder n d))
    (define-open (floor-remainder n d) (%modulo n d))

    (define-open (floor-quotient n d)
      (let ((truncated (%quotient n d)))
        (if (or (%eq? (%< n 0) (%< d 0)) (%= (%remainder n d) 0))
            truncated
            (%- truncated 1))))

    (define (floor/ n d) (%values (floor-quotient n d) (%modulo n d)))
    (define (truncate/ n d) (%values (%quotient n d) (%remainder n d)))

    (define (exact-integer-sqrt n)
      (%check (%exact-integer? n) "an exact integer")
      (when (%< n 0) (%fail "an integer that is not negative" n))
      (let ((root (%integer-sqrt n)))
        (%values root (%- n (%* root root)))))

    ;; Inexact integers are made exact, so that only the result is rounded.
    (define-syntax on-exact-integers
      (syntax-rules ()
        ((_ operation a b)
         (if (and (%exact-integer? a) (%exact-integer? b))
             (operation a b)
             (%cold (%real->flonum (operation (real->exact (integer a)) (real->exact (integer b)))))))))

    (define (exact-lcm a b)
      (if (%eq? b 0) 0 (abs (%* a (%quotient b (%gcd a b))))))

    (define (common-divisor a b) (on-exact-integers %gcd a b))
    (define (common-multiple a b) (on-exact-integers exact-lcm a b))

    (define-folding gcd common-divisor (() 0) ((n) (abs (integer n))))
    (define-folding lcm common-multiple (() 1) ((n) (abs (integer n))))

    ;;; Rationals

    (define-syntax define-rounding
      (syntax-rules ()
        ((_ name round-flonum round-exact)
         (define-open (name x)
           (cond ((%flonum? x) (round-flonum x))
                 ((%exact-integer? x) x)
                 (else (round-exact x)))))))

    (define-rounding floor %fl-floor %exact-floor)
    (define-rounding ceiling %fl-ceiling %exact-ceiling)
    (define-rounding truncate %fl-truncate %exact-truncate)
    (define-rounding round %fl-round %exact-round)

    (define (numerator q)
      (if (%flonum? q) (%real->flonum (%exact-numerator (exact q))) (%exact-numerator q)))

    (define (denominator q)
      (if (%flonum? q) (%real->flonum (%exact-denominator (exact q))) (%exact-denominator q)))

    ;; Follows the continued fraction that `low` and `high` share, and ends it with the least term
    ;; between theirs.
    (define (simplest-between low high)
      (cond ((%< high 0) (- (simplest-between (- high) (- low))))
            ((%<= low 0) 0)
            ((%<= (ceiling low) high) (ceiling low))
            (else (let ((whole (floor low)))
                    (+ whole (/ (simplest-between (/ (- high whole)) (/ (- low whole)))))))))

    (define (rationalize x tolerance)
      (if (and (rational? x) (rational? tolerance))
          (let* ((middle (exact x))
                 (radius (exact (abs tolerance)))
                 (simplest (simplest-between (- middle radius) (+ middle radius))))
            (if (or (%flonum? x) (%flonum? tolerance)) (inexact simplest) simplest))
          (cond ((%< (abs x) (abs tolerance)) 0.0)
                ((rational? tolerance) x)
                (else +nan.0))))

    ;;; Text

    (define (radix n)
      (if (and (%fixnum? n) (%fx<= 2 n) (%fx<= n 36)) n (%fail "a radix from 2 to 36" n)))

    (define number->string
      (case-lambda
        ((z) (%number->string z 10))
        ((z base) (%number->string z (radix base)))))

    (define string->number
      (case-lambda
        ((text) (%string->number text 10))
        ((text base) (%string->number text (radix base)))))))
