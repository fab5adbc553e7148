;; The fixnums of R6RS and SRFI 143, mostly against the generic operations.
;; only: -O0, -O2
;> ok
(import (scheme base) (rnrs arithmetic fixnums) (srfi 151) (test check)
        (rename (srfi 141) (euclidean-quotient div) (euclidean-remainder mod)
                (balanced-quotient div0) (balanced-remainder mod0))
        (rename (srfi 143) (fxbit-count srfi-bit-count) (fxbit-set? srfi-bit-set?) (fxcopy-bit srfi-copy-bit)))

(check (list (fixnum-width) (least-fixnum) (greatest-fixnum)) => (list 61 (- (expt 2 60)) (- (expt 2 60) 1)))
(check (list fx-width fx-least fx-greatest) => (list 61 (least-fixnum) (greatest-fixnum)))
(check (map fixnum? (list fx-least (- fx-least 1) 1.0 'a)) => '(#t #f #f #f))

(define samples (list 0 1 -1 2 -2 7 -10 123456789012 (expt 2 59) fx-greatest fx-least))
(define places '(0 1 5 31 59 60))
(define (results f arguments) (call-with-values (lambda () (apply f arguments)) list))

;; `quick` must give what `generic` gives, and must fail if that fails or gives a bignum.
(define (agree quick generic . choices)
  (let choose ((choices (reverse choices)) (arguments '()))
    (if (pair? choices)
        (for-each (lambda (x) (choose (cdr choices) (cons x arguments))) (car choices))
        (let ((wanted (guard (failure (#t 'fails)) (results generic arguments))))
          (check (list quick arguments (guard (failure (#t 'fails)) (results quick arguments)))
                 => (list quick arguments
                          (if (and (pair? wanted) (number? (car wanted)) (not (fixnum? (car wanted))))
                              'fails
                              wanted)))))))

(for-each (lambda (quick generic) (agree quick generic samples))
          (list fxzero? fxpositive? fxnegative? fxodd? fxeven? fx- fxneg fxabs fxsquare fxsqrt fxnot
                fxlength fxfirst-bit-set fxfirst-set-bit srfi-bit-count)
          (list zero? positive? negative? odd? even? - - abs square exact-integer-sqrt bitwise-not
                integer-length first-set-bit first-set-bit bit-count))

(for-each (lambda (quick generic) (agree quick generic samples samples))
          (list fx=? fx<? fx>? fx<=? fx>=? fxmax fxmin fx+ fx- fx* fxquotient fxremainder
                fxand fxior fxxor fxdiv fxmod fxdiv0 fxmod0 fxdiv-and-mod fxdiv0-and-mod0)
          (list = < > <= >= max min + - * quotient remainder
                bitwise-and bitwise-ior bitwise-xor div mod div0 mod0
                (lambda (i j) (values (div i j) (mod i j)))
                (lambda (i j) (values (div0 i j) (mod0 i j)))))

(define (carrying total-of)
  (lambda (i j k)
    (let ((total (total-of i j k))) (values (mod0 total (expt 2 61)) (div0 total (expt 2 61))))))

(let ((few (list -1 3 fx-greatest fx-least)))
  (for-each (lambda (quick generic) (agree quick generic few few few))
            (list fx+/carry fx-/carry fx*/carry fxif)
            (list (carrying +) (carrying -) (carrying (lambda (i j k) (+ (* i j) k))) bitwise-if)))

(agree fxarithmetic-shift arithmetic-shift samples '(-60 -1 0 1 59 60))
(agree fxarithmetic-shift-left arithmetic-shift samples places)
(agree fxarithmetic-shift-right (lambda (i k) (arithmetic-shift i (- k))) samples places)
(agree fxbit-set? (lambda (i k) (bit-set? k i)) samples (cons 100 places))
(agree srfi-bit-set? bit-set? (cons 100 places) samples)
(agree srfi-copy-bit copy-bit '(0 5 59) samples '(#t #f))
(agree fxbit-field bit-field samples places places)
(agree fxreverse-bit-field bit-field-reverse samples '(0 5) places)
(agree fxbit-field-reverse bit-field-reverse samples '(1) places)
(agree fxbit-field-rotate bit-field-rotate samples '(-1 0 70) '(1) places)
(agree fxcopy-bit-field (lambda (to start end from) (bit-field-replace to from start end))
       samples '(1) places '(-1 6))

(check (list (fxbit-count 7) (fxbit-count -7) (fxcopy-bit 0 60 1) (fxcopy-bit 31 4 0) (fxrotate-bit-field 10 1 4 2))
       => (list 3 -3 fx-least 15 12))
(check (list (fx+) (fx* 2 3 4) (fx- 9 2 3) (fxand) (fxmax 1 5 3) (fx<? 1 2 3) (fx<? 1 3 2)) => '(0 24 4 -1 5 #t #f))

;; As values, these take each count of operands up to four in a clause of its own.
(define (on-each-count combine)
  (map (lambda (operands) (apply combine operands)) '((30 29) (30 29 27) (30 29 27 23) (30 29 27 23 47))))
(check (map on-each-count (list fxand fxxor bitwise-and bitwise-xor))
       => '((28 24 16 0) (3 24 15 32) (28 24 16 0) (3 24 15 32)))
(check (map (lambda (combine) (list (combine 1 2 4) (combine 1 2 4 9))) (list fxior bitwise-ior))
       => '((7 15) (7 15)))
(check-error (apply fxxor '(1 2 3 a)) "fxxor: expected a small exact integer, found a")

(check-error (fx+ (greatest-fixnum) 1) "fx+: expected an operand that does not overflow with 1")
(check-error (fxarithmetic-shift-left 1 60) "fxarithmetic-shift-left: expected an operand that does not overflow")
(check-error (fxarithmetic-shift 1 -61) "expected a shift count above -61, found -61")
(check-error (fx<? 2 1 'a) "fx<?: expected a fixnum, found a")
(check-error (fx=? 1 1.0) "fx=?: expected a fixnum, found 1.0")
(check-error (fxmod 1 0) "fxmod: expected a divisor other than zero")
(check-error (fxbit-field 1 3 2) "expected a start of at most 2, found 3")
(check-error (fxcopy-bit 1 0 2) "expected a bit, 0 or 1, found 2")

(checks-passed)
