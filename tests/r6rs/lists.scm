;; The lists, sorting, enumerations and bitwise operations of R6RS.
;; only: -O0, -O2
;> ok
(import (scheme base) (rnrs lists) (rnrs sorting) (rnrs enums) (rnrs arithmetic bitwise) (test check))

(check (list (fold-left list 0 '(1 2)) (fold-left list 0 '(1 2) '(3 4)) (fold-left list 0 '(1) '(2) '(3)))
       => '(((0 1) 2) ((0 1 3) 2 4) (0 1 2 3)))
(check (fold-right list 0 '(1 2) '(3 4)) => '(1 3 (2 4 0)))
(check (list (for-all - '()) (for-all - '(1 2)) (for-all < '(1 5 0) '(2 3 4)) (for-all + '(1 2) '(3 4) '(5 6)))
       => '(#t -2 #f 12))
(check (list (exists - '()) (exists - '(1 2)) (exists > '(1) '(2)) (exists < '(1 1) '(1 2) '(3 3))) => '(#f -1 #f #t))
(check-error (fold-left + 0 '(1) '(1 2)) "fold-left: expected the lists to end together, found (2)")
(check-error (exists < '(1 2) '(1) '(1)) "exists: expected the lists to end together, found (2)")
(check-error (for-all even? '(2 . 4)) "for-all: expected a pair or the empty list, found 4")
(check (list (remp odd? '(1 2 3)) (remove "a" '("a" b)) (remv 1.5 '(1.5 2)) (remq 'a '(a b a))) => '((2) (b) (2) (b)))
(check (list (memp even? '(1 2 3)) (memp even? '(1)) (assp even? '((1 . a) (2 . b))) (assp even? '()))
       => '((2 3) #f (2 . b) #f))
(check (list (list-sort < '(2 3 1)) (vector-sort > '#(2 3 1))) => '((1 2 3) #(3 2 1)))

(define-enumeration color (red green blue else) colors)
(define traffic (make-enumeration '(green amber red green)))

(check (list (color red) (color else) (let ((blue 1)) (color blue))) => '(red else blue))
(check-error (color pink) "expected a symbol of the enumeration, found pink")
(check (map enum-set->list
            (list (colors) (colors blue red) traffic (enum-set-universe (colors red))
                  (enum-set-union (colors blue) (colors red)) (enum-set-intersection (colors blue red) (colors red))
                  (enum-set-difference (colors blue red) (colors red)) (enum-set-complement (colors red else))
                  (enum-set-projection (colors red green blue) traffic)))
       => '(() (red blue) (green amber red) (red green blue else) (red blue) (red) (blue) (green blue) (green red)))
(check (map (enum-set-indexer traffic) '(green red blue)) => '(0 2 #f))
(check (map (lambda (symbol) (enum-set-member? symbol (colors red))) '(red blue pink)) => '(#t #f #f))
(check (list (enum-set-subset? (colors red) (colors red blue)) (enum-set-subset? (colors red) traffic)
             (enum-set-subset? (make-enumeration '(red)) traffic) (enum-set=? (colors red) (colors blue))
             (enum-set=? traffic (make-enumeration '(red amber green))))
       => '(#t #f #t #f #t))
(check-error (enum-set-union (colors) traffic) "expected a set of the same enumeration type")
(check-error ((enum-set-constructor traffic) '(blue)) "expected a symbol of the universe, found blue")

;; A set of a large universe is a bignum.
(do ((names '() (cons (string->symbol (number->string (length names))) names)))
    ((= (length names) 100)
     (check (enum-set->list (enum-set-complement ((enum-set-constructor (make-enumeration names)) (remq '|0| names))))
            => '(|0|))))

(define big (expt 2 100))
(check (list (bitwise-bit-count 7) (bitwise-bit-count (- big)) (bitwise-length big) (bitwise-first-bit-set big)
             (bitwise-bit-set? big 100) (bitwise-copy-bit 1 100 1) (bitwise-bit-field #b110100 2 5))
       => (list 3 -101 101 100 #t (+ big 1) #b101))
(check (list (bitwise-copy-bit-field #b1111 1 3 #b110) (bitwise-rotate-bit-field #b0110 0 3 1)
             (bitwise-reverse-bit-field #b1010010 1 4) (bitwise-arithmetic-shift -5 -1)
             (bitwise-arithmetic-shift-left 1 100) (bitwise-arithmetic-shift-right big 99))
       => (list #b1101 #b0101 #b1011000 -3 big 2))
(check-error (bitwise-arithmetic-shift-left 1 -1) "bitwise-arithmetic-shift-left: expected an exact integer that is not negative")

(checks-passed)
