;;; Integers from two words to thousands, and fractions of them. Each result is computed in two
;;; ways, or is well known. The size is the number of runs.
;; args: 1

(import (scheme base) (scheme process-context) (scheme read) (scheme write))
(include "../common.scm")

;;; The digits of pi

;; Gibbons's spigot: long numbers times short ones, and divisions with short quotients.
(define (pi-by-spigot count)
  (let next ((q 1) (r 0) (t 1) (k 1) (digits '()) (count count))
    (if (zero? count)
        (list->string (reverse digits))
        (let ((digit (quotient (+ (* 3 q) r) t)))
          (if (= digit (quotient (+ (* 4 q) r) t))
              (next (* 10 q) (* 10 (- r (* digit t))) t k
                    (cons (integer->char (+ digit (char->integer #\0))) digits)
                    (- count 1))
              (let ((odd (+ (* 2 k) 1)))
                (next (* q k) (* (+ (* 2 q) r) odd) (* t odd) (+ k 1) digits count)))))))

(define guard-digits 10)

(define (leading-digits scaled) (number->string (quotient scaled (expt 10 guard-digits))))

;; Machin's formula: long numbers divided by short ones.
(define (pi-by-machin count)
  (define one (expt 10 (+ count guard-digits -1)))
  (define (arccotangent x)
    (do ((power (quotient one x) (quotient power (- (square x))))
         (divisor 1 (+ divisor 2))
         (sum 0 (+ sum (quotient power divisor))))
        ((zero? power) sum)))
  (leading-digits (- (* 16 (arccotangent 5)) (* 4 (arccotangent 239)))))

;; The Chudnovskys' series, by binary splitting: products of long numbers.
(define (pi-by-splitting count)
  (define (terms from to)
    (if (= (+ from 1) to)
        (let ((p (* (- 5 (* 6 to)) (- (* 2 to) 1) (- (* 6 to) 1))))
          (values p (* 10939058860032000 to to to) (* p (+ 13591409 (* 545140134 to)))))
        (let*-values (((middle) (quotient (+ from to) 2))
                      ((p1 q1 t1) (terms from middle))
                      ((p2 q2 t2) (terms middle to)))
          (values (* p1 p2) (* q1 q2) (+ (* t1 q2) (* p1 t2))))))
  (let-values (((p q t) (terms 0 (+ (quotient count 14) 2)))
               ((root rest) (exact-integer-sqrt (* 10005 (expt 100 (+ count guard-digits -1))))))
    (leading-digits (quotient (* 426880 root q) (+ (* 13591409 q) t)))))

;;; Sequences

(define (factorial n) (if (zero? n) 1 (* n (factorial (- n 1)))))

(define (product-of-range low high)
  (if (= low high)
      low
      (let ((middle (quotient (+ low high) 2)))
        (* (product-of-range low middle) (product-of-range (+ middle 1) high)))))

(define (fibonacci-by-adding n)
  (do ((n n (- n 1)) (a 0 b) (b 1 (+ a b))) ((zero? n) a)))

(define (fibonacci-by-doubling n)
  (define (pair-at n)
    (if (zero? n)
        (values 0 1)
        (let*-values (((a b) (pair-at (quotient n 2)))
                      ((even odd) (values (* a (- (* 2 b) a)) (+ (square a) (square b)))))
          (if (even? n) (values even odd) (values odd (+ even odd))))))
  (let-values (((a b) (pair-at n))) a))

;; The method of Akiyama and Tanigawa: fractions.
(define (bernoulli n)
  (let ((row (make-vector (+ n 1) 0)))
    (do ((m 0 (+ m 1))) ((> m n) (vector-ref row 0))
      (vector-set! row m (/ 1 (+ m 1)))
      (do ((j m (- j 1))) ((zero? j))
        (vector-set! row (- j 1) (* j (- (vector-ref row (- j 1)) (vector-ref row j))))))))

;;; Primes

(define (power-modulo base exponent modulus)
  (cond ((zero? exponent) 1)
        ((even? exponent)
         (power-modulo (modulo (square base) modulus) (quotient exponent 2) modulus))
        (else (modulo (* base (power-modulo base (- exponent 1) modulus)) modulus))))

(define (next-probable-prime n)
  (if (and (= (gcd n 30030) 1) (= (power-modulo 3 (- n 1) n) 1)) n (next-probable-prime (+ n 1))))

;; The test of Lucas and Lehmer.
(define (mersenne-prime? exponent)
  (let ((candidate (- (expt 2 exponent) 1)))
    (do ((i 2 (+ i 1)) (s 4 (modulo (- (square s) 2) candidate))) ((= i exponent) (zero? s)))))

(define (run digits terms)
  (let ((pi (pi-by-splitting (* 4 digits))))
    (list (substring pi 0 10)
          (string=? (pi-by-machin (* 4 digits)) pi)
          (string=? (pi-by-spigot digits) (substring pi 0 digits))
          (= (factorial terms) (product-of-range 1 terms))
          (= (fibonacci-by-adding (* 10 terms)) (fibonacci-by-doubling (* 10 terms)))
          (denominator (bernoulli 100))
          (map (lambda (power) (- (next-probable-prime power) power))
               (list (expt 2 64) (expt 10 100)))
          (map mersenne-prime? '(521 523 1279)))))

(let ((digits (opaque 500)) (terms (opaque 2000)))
  (check-answer (repeat (benchmark-size 6) (lambda () (run digits terms)))
                '("3141592653" #t #t #t #t 33330 (13 267) (#t #f #t)))) ;> ok
