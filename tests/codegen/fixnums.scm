;; Inline arithmetic agrees with that of big integers, at the edges of the range and by constants.
;; stress: 1000
(import (scheme base) (test check))

(define most (- (expt 2 60) 1))
(define least (- (expt 2 60)))
(define edges
  (list 0 1 -1 2 -2 3 -3 7 -7 8 -8 9 1000 -1001 (expt 2 30) (- (expt 2 31)) (+ (expt 2 32) 1)
        (expt 2 59) (- most 1) most (+ most 1) (+ least 1) least (- least 1)))

;; Scaled by this, no number but zero is a fixnum.
(define scale (expt 10 30))
(define (up n) (* n scale))
(define (down n) (/ n scale))

(define (expected a b)
  (let ((x (up a)) (y (up b)))
    (append (list (down (+ x y)) (down (- x y)) (down (- y x)) (down (down (* x y)))
                  (< x y) (<= x y) (= x y))
            (if (zero? b)
                '()
                (list (/ x y) (quotient x y) (down (remainder x y)) (down (modulo x y)))))))

(define-syntax results
  (syntax-rules ()
    ((_ a b)
     (append (list (+ a b) (- a b) (- b a) (* a b) (< a b) (<= a b) (= a b))
             (if (zero? b) '() (list (/ a b) (quotient a b) (remainder a b) (modulo a b)))))))

(for-each (lambda (a) (for-each (lambda (b) (check (results a b) => (expected a b))) edges)) edges)

(define-syntax check-constants
  (syntax-rules ()
    ((_ b ...) (begin (for-each (lambda (a) (check (results a b) => (expected a b))) edges) ...))))

(check-constants 0 1 -1 2 3 7 8 -8 10 1000000007 4294967296
                 1152921504606846975 -1152921504606846976)

(check (* 1073741824 1073741824) => 1152921504606846976)
(check (map (lambda (n) (quotient n 2)) '(-3 -2 -1 1 3)) => '(-1 -1 0 0 1))
(check (map (lambda (n) (modulo n 3)) '(-4 -3 -1 4)) => '(2 0 2 1))

;; The checks of an operation keep their order and its name, though only its slow path makes them.
(define (arithmetic-fails a b found)
  (check-error (+ a b) (string-append "+: expected a number, found " found))
  (check-error (if (< a b) 1 2) (string-append "<: expected a real number, found " found)))
(for-each arithmetic-fails '(a 1 a 1.5 ()) '(b b 1 #t 1/2) '("a" "b" "a" "#t" "()"))
(check-error (map (lambda (z) (<= 1 z)) '(1 +i)) "a real number, found +i")

(checks-passed)
;> ok
