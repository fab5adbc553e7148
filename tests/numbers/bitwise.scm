;;; SRFI 151.

(import (scheme base) (srfi 151) (test check))

(define big (expt 2 100))

(check (map bitwise-not (list 0 -1 big)) => (list -1 0 (- -1 big)))
(check (map (lambda (f) (f #b1100 #b1010))
            (list bitwise-and bitwise-ior bitwise-xor bitwise-eqv bitwise-nand bitwise-nor
                  bitwise-andc1 bitwise-andc2 bitwise-orc1 bitwise-orc2))
       => '(8 14 6 -7 -9 -15 2 4 -5 -3))
(check (list (bitwise-and) (bitwise-ior) (bitwise-xor) (bitwise-eqv)) => '(-1 0 0 -1))
(check (list (bitwise-and 7 14 28) (bitwise-ior 5) (apply bitwise-xor '(1 3 7)) (bitwise-eqv 1 3 7))
       => '(4 5 5 5))
(check (list (bitwise-and (+ big 21) 15) (bitwise-and 255 (- 3 big)) (bitwise-and (+ big 21) -4))
       => (list 5 3 (+ big 20)))
(check (list (bitwise-ior big 1) (bitwise-ior (- big) (- big 1)) (bitwise-xor big (+ big 9)))
       => (list (+ big 1) -1 9))
(check (bitwise-if #b1100 #b1010 #b0101) => #b1001)

(check (map arithmetic-shift '(3 3 -3 -3 1 1 -1 0) (list 2 -1 -1 59 60 100 -100 big))
       => (list 12 1 -2 (* -3 (expt 2 59)) (expt 2 60) big -1 0))
(check (map arithmetic-shift (list big (- -1 big) big (- big)) (list -98 -98 (- big) (- big)))
       => '(4 -5 0 -1))
(check (map bit-count (list 0 -1 13 -13 big (- big))) => '(0 0 3 2 1 100))
(check (map integer-length (list 0 -1 255 256 -256 -257 big (- big))) => '(0 0 8 9 8 9 101 100))
(check (map first-set-bit (list 0 1 40 -4 big)) => '(-1 0 3 2 100))

(check (list (bit-set? 1 6) (bit-set? 0 6) (bit-set? 500 -1) (bit-set? 100 big)) => '(#t #f #t #t))
(check (list (copy-bit 100 0 #t) (copy-bit 1 7 #f) (bit-swap 0 2 #b110)) => (list big 5 #b011))
(check (list (any-bit-set? 3 6) (any-bit-set? 3 12) (every-bit-set? 6 7) (every-bit-set? 3 6))
       => '(#t #f #t #f))

(check (list (bit-field #b110100 2 5) (bit-field -1 0 100) (bit-field 7 1 1))
       => (list 5 (- big 1) 0))
(check (list (bit-field-any? #b1001 1 3) (bit-field-any? #b1001 1 4)) => '(#f #t))
(check (list (bit-field-every? #b1101 2 4) (bit-field-every? #b1101 1 4)) => '(#t #f))
(check (list (bit-field-clear #b11111 1 3) (bit-field-set #b10000 1 3)) => '(#b11001 #b10110))
(check (bit-field-replace #b11111 #b110 1 3) => #b11101)
(check (bit-field-replace-same #b11111 #b010 1 3) => #b11011)
(check (map (lambda (count) (bit-field-rotate #b100111 count 1 5)) '(1 -1 4))
       => '(#b101101 #b110011 #b100111))
(check (bit-field-rotate 5 3 2 2) => 5)
(check (list (bit-field-reverse #b100111 1 5) (bit-field-reverse 1 0 101)) => (list #b111001 big))

(check (list (bits->list 6) (bits->list 6 4) (bits->list 0)) => '((#f #t #t) (#f #t #t #f) ()))
(check (list (bits->vector 6) (bits->vector 6 2)) => '(#(#f #t #t) #(#f #t)))
(check (list (list->bits '(#f #t #t)) (vector->bits #(#t #f #t #f)) (bits) (bits #f #t))
       => '(6 5 0 2))
(check (bitwise-fold cons '() 6) => '(#t #t #f))
(check (let ((seen '())) (bitwise-for-each (lambda (bit) (set! seen (cons bit seen))) 4) seen)
       => '(#t #f #f))
(check (bitwise-unfold (lambda (k) (= k 5)) even? (lambda (k) (+ k 1)) 0) => #b10101)
(check (let* ((next (make-bitwise-generator -3)) (a (next)) (b (next)) (c (next)))
         (list a b c (next)))
       => '(#t #f #t #t))

(check-error (bitwise-and 1 1.0) "expected an exact integer, found 1.0")
(check-error (bitwise-not 1/2) "expected an exact integer")
(check-error (arithmetic-shift 1.0 1) "expected an exact integer")
(check-error (bit-set? -1 1) "expected a bit index, found -1")
(check-error (bit-field 1 3 2) "an end of at least 3")

(checks-passed) ;> ok
