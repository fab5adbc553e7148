;;; Hashes tell ordinary keys apart, agree on equal data, and do not depend on the level.

(import (scheme base) (scheme write) (srfi 69) (test check))

;; Whether 1,000 keys fill about as many of 1,024 buckets as random ones would, which is 638.
(define (spread? key-of)
  (let ((buckets (make-hash-table eqv?)))
    (do ((i 0 (+ i 1))) ((= i 1000) (< 580 (hash-table-size buckets)))
      (hash-table-set! buckets (hash (key-of i) 1024) #t))))

(define (nest depth x) (if (= depth 0) x (nest (- depth 1) (vector (list x) 0))))
(define (board i) (let ((cells (make-vector 361 0))) (vector-set! cells 360 i) cells))
(define (digits i) (map (lambda (unit) (inexact (modulo (quotient i unit) 10))) '(1 10 100)))

(check (map spread?
            (list board
                  digits
                  inexact
                  (lambda (i) (append (make-list 300 'a) (list i)))
                  (lambda (i) (nest 150 i))
                  (lambda (i) (string-append (make-string 300 #\a) (number->string i)))
                  (lambda (i) (cons (quotient i 32) (remainder i 32)))
                  (lambda (i) (* i (expt 2 50)))
                  (lambda (i) (* i (expt 2 246)))
                  (lambda (i) (/ i 1024))))
       => (make-list 10 #t))

;; A table compares two keys only if their codes are the same, so few comparisons mean few collisions.
(define (comparisons key-of)
  (let* ((count 0)
         (table (make-hash-table (lambda (a b) (set! count (+ count 1)) (equal? a b)))))
    (do ((i 0 (+ i 1))) ((= i 2500) count)
      (hash-table-set! table (key-of (quotient i 50) (remainder i 50)) #t))))

(check (map (lambda (shift) (< (comparisons (lambda (x y) (- y (* x (expt 2 shift))))) 3))
            '(6 16 28 30 31 32 40 54))
       => (make-list 8 #t))

(check (map (lambda (key-of) (< (comparisons key-of) 3))
            (list cons list (lambda (x y) (list (- x) 'a y 0)) (lambda (x y) (cons (* x (expt 2 30)) (- y)))
                  vector (lambda (x y) (list (make-list x 0) (make-vector y #f)))
                  (lambda (x y) (string #\a (integer->char x) (integer->char y)))))
       => (make-list 7 #t))

;; Sharing changes no hash, and a tree of 2^100 leaves takes no longer than its 100 pairs.
(define (shared depth) (if (= depth 0) 'leaf (let ((half (shared (- depth 1)))) (cons half half))))
(define (unshared depth) (if (= depth 0) 'leaf (cons (unshared (- depth 1)) (unshared (- depth 1)))))
(check (map (lambda (depth) (= (hash (shared depth)) (hash (unshared depth)))) '(3 7 8 12))
       => '(#t #t #t #t))
(check (= (hash (shared 100)) (hash (cons (shared 99) (shared 99)))) => #t)
(check (= (hash (shared 100)) (hash (shared 101))) => #f)
(check (= (hash (nest 20000 1)) (hash (nest 20000 2))) => #f)

(define (ring count)
  (let ((pairs (make-list count 'a)))
    (set-cdr! (list-tail pairs (- count 1)) pairs)
    pairs))
(check (= (hash (ring 1)) (hash (ring 1000)) (hash (append (make-list 1000 'a) (ring 3)))) => #t)

;; The numbers below change with the hash function, but every level must print the same ones, though
;; optimization can drop the symbol `unused`, a result that is ignored, and the box of a flonum.
(define-record-type point (make-point x) point? (x point-x))
(define (pick x) (if x 'unused 'a))
(define (show x) (write x) (newline))
(hash-by-identity (list 1))
(hash (make-point 1))
(let ((x (* 1e100 (string-length "ab"))))
  (check (= (hash-by-identity x) (hash-by-identity x)) => #t))
(show (hash-by-identity (pick #f))) ;> 3212004160
(show (hash-by-identity (string->symbol "made"))) ;> 2245657016
(show (hash-by-identity (list 2))) ;> 3224003068
(show (hash (list (pick #f) point (make-point 2) car (/ 0. 0.)))) ;> 2500721925
