;; SRFI 43, SRFI 60 and SRFI 95, where they differ from their successors.
;; only: -O0, -O2
;> ok
(import (except (scheme base) vector-copy vector-map vector-for-each)
        (srfi 43) (srfi 60) (srfi 95) (test check) (test trail))

(check (list (vector-copy '#(a b)) (vector-copy '#(a b) 1) (vector-copy '#(a b) 0 1) (vector-copy '#(a b) 1 4 'x))
       => '(#(a b) #(b) #(a) #(b x x)))
(check-error (vector-copy '#(a b) 3 4) "vector-copy: expected a start from 0 to 2, found 3")
(check (list (vector-fold list 'z '#(a b)) (vector-fold-right list 'z '#(a b) '#(c d e)))
       => '((1 (0 z a) b) (0 (1 z b d) a c)))
(check (list (vector-map + '#(5 5)) (vector-map list '#(a b) '#(c)) (vector-count = '#(0 5 2))) => '(#(5 6) #((0 a c)) 2))
(check (let ((v (vector 1 1 1))) (vector-map! + v '#(10 10)) v) => '#(11 12 1))
(check (trail-of (lambda () (vector-for-each (lambda (i x) (note! (list i x))) '#(a b)))) => '((0 a) (1 b)))

(check (list (logand 12 10) (logior 12 10) (logxor 12 10) (lognot 0) (bitwise-merge 12 10 1) (ash 1 70))
       => (list 8 14 6 -1 9 (expt 2 70)))
(check (list (logtest 4 11) (any-bits-set? 4 7) (logcount -2) (log2-binary-factors 12) (logbit? 1 13)) => '(#f #t 1 2 #f))
(check (list (copy-bit-field #b1111 0 1 3) (rotate-bit-field #b0100 3 0 4) (reverse-bit-field #b0001 0 4))
       => '(#b1001 #b0010 #b1000))
(check (list (rotate-bit-field 6 1 3 1) (reverse-bit-field 6 3 0)) => '(6 6))
(check-error (reverse-bit-field 6 3 -1) "found -1")
(check (list (integer->list 6) (integer->list 6 4) (list->integer '(#t #f)) (booleans->integer #t #f #f))
       => '((#t #t #f) (#f #t #t #f) 2 4))

(check (list (sort '(2 1) <) (sort '#(2 1) <) (sort "ba" char<?) (sort '() <) (sort '(-2 1 2 -1) < abs))
       => '((1 2) #(1 2) "ab" () (1 -1 -2 2)))
(for-each (lambda (sequence less? key sorted)
            (check (list (sorted? sequence less?) (sorted? sequence less? key)) => '(#f #f))
            (check (list (eq? (sort! sequence less?) sequence) sequence (sorted? sequence less?)) => (list #t sorted #t)))
          (list (list 2 1) (vector 2 1) (string #\b #\a)) (list < < char<?) (list abs abs values) '((1 2) #(1 2) "ab"))
(check (list (merge '(1 3) '(2) <) (merge '(-1 3) '(1 -2) < abs) (merge! (list 1 3) (list 2) <) (merge! (list -1 3) (list 1) < abs))
       => '((1 2 3) (-1 1 -2 3) (1 2 3) (-1 1 3)))
(check (length (trail-of (lambda () (sort! (vector 3 1 2 5 4) < (lambda (x) (note! x) x))))) => 5)
(check (list (sort '(b "z" 2 a 1/2)) (sort! (vector 2+i 2 1.5))) => '(("z" a b 1/2 2) #(1.5 2 2+i)))
(check-error (sort < '(1)) "sort: expected a list, a vector or a string")

(checks-passed)
