;; Pairs, lists and mapping.
;> ok
(import (scheme base) (scheme cxr) (test check))

(define (ring . elements)
  (set-cdr! (list-tail elements (- (length elements) 1)) elements)
  elements)

;; The path to each leaf is its number in binary: 0 for car, and 1 for cdr.
(define (tree depth)
  (let build ((depth depth) (path 0))
    (if (= depth 0)
        path
        (cons (build (- depth 1) (* 2 path)) (build (- depth 1) (+ (* 2 path) 1))))))

(define (leaves depth . accessors)
  (map (lambda (accessor) (accessor (tree depth))) accessors))

(check (leaves 1 car cdr) => '(0 1))
(check (leaves 2 caar cdar cadr cddr) => '(0 1 2 3))
(check (leaves 3 caaar cdaar cadar cddar caadr cdadr caddr cdddr) => '(0 1 2 3 4 5 6 7))
(check (leaves 4 caaaar cdaaar cadaar cddaar caadar cdadar caddar cdddar) => '(0 1 2 3 4 5 6 7))
(check (leaves 4 caaadr cdaadr cadadr cddadr caaddr cdaddr cadddr cddddr) => '(8 9 10 11 12 13 14 15))
(check-error (caddr '(1 2)) "caddr: expected a pair, found ()")

(check (map pair? '((1) () #(1))) => '(#t #f #f))
(check (map null? '((1) () #f)) => '(#f #t #f))
(check (map list? (list '() '(1) '(1 2) '(1 . 2) '(1 2 . 3) 1 (ring 1) (ring 1 2 3)))
       => '(#t #t #t #f #f #f #f #f))
(check (let ((pair (cons 1 2))) (set-car! pair 3) (set-cdr! pair 4) pair) => '(3 . 4))
(check (list (make-list 2 'a) (make-list 0) (length (make-list 3))) => '((a a) () 3))
(check-error (make-list -1) "make-list: expected an integer that is not negative, found -1")

(check (map length '(() (1) (1 2) (1 2 3))) => '(0 1 2 3))
(check-error (length '(1 2 . 3)) "length: expected a proper list, found (1 2 . 3)")
(check-error (length (ring 1 2)) "length: expected a proper list, found #0=(1 2 . #0#)")

(check (list (append) (append 1) (append '() 1) (append '(1) 2)) => '(() 1 1 (1 . 2)))
(check (append '(1 2 3) '(4) '(5 6)) => '(1 2 3 4 5 6))
(check (append '(1) '() '(2 3) '(4) 5) => '(1 2 3 4 . 5))
(check (let ((tail (list 3))) (eq? tail (cddr (append '(1 2) tail)))) => #t)
(check-error (append 1 '()) "append: expected a proper list, found 1")
(check-error (append '(1 . 2) '()) "append: expected a proper list, found (1 . 2)")
(check-error (append (ring 1 2 3) '()) "append: expected a proper list")

(check (map reverse '(() (1) (1 (2 3) 4))) => '(() (1) (4 (2 3) 1)))
(check-error (reverse (cons 0 (ring 1))) "reverse: expected a proper list")

(check (map list-copy '(() 1 (1) (1 2 3) (1 2 . 3))) => '(() 1 (1) (1 2 3) (1 2 . 3)))
(check (let* ((original (list 1 2)) (copy (list-copy original))) (list-set! copy 1 'b) (list original copy))
       => '((1 2) (1 b)))
(check (map (lambda (size) (list? (append (make-list 300 0) (apply ring (make-list size 1))))) '(1 2 129 1000))
       => '(#f #f #f #f))
(check-error (list-copy (ring 1 2)) "list-copy: expected a list that is not circular")

(check (list (list-tail '(1 2) 0) (list-tail '(1 2) 2) (list-ref (ring 'a 'b) 5)) => '((1 2) () b))
(check-error (list-tail '(1 2) 3) "list-tail: expected a list of at least 3 elements, found (1 2)")
(check-error (list-ref '(1 2) 2) "list-ref: expected a list of more than 2 elements, found (1 2)")
(check-error (list-ref '(1 2) -1) "not negative")
(check-error (list-set! (list 1) 'a 0) "list-set!: expected a small exact integer, found a")

(check (map (lambda (x) (memq x '(a b c))) '(a b c d)) => '((a b c) (b c) (c) #f))
(check (memq (list 1) '((1))) => #f)
(check (memv (expt 10 30) (list 1.5 (expt 10 30))) => (list (expt 10 30)))
(check (list (memv 2. '(2)) (memv "a" '(a))) => '(#f #f))
(check (list (member '(b) '(a (b) c)) (member "b" '(b "b")) (member 1 '(0 1))) => '(((b) c) ("b") (1)))
(check (member 2 '(1 2 3) <) => '(3))
(check (car (memq 'c (cons 'a (ring 'b 'd 'c)))) => 'c)
(check-error (memq 'z (ring 'a 'b 'c)) "memq: expected a proper list")
(check-error (member "z" '("a" . "b")) "member: expected a proper list")

(check (map (lambda (key) (assq key '((a . 1) (b . 2) (a . 3)))) '(a b c)) => '((a . 1) (b . 2) #f))
(check (list (assv 1e100 '((1 a) (1e100 b))) (assv #\a '((#\a)))) => '((1e100 b) (#\a)))
(check (list (assoc "b" '(("a" 1) ("b" 2))) (assoc 2. '((2 a))) (assoc 2. '((2 a)) =))
       => '(("b" 2) #f (2 a)))
(check-error (assq 'b '((a . 1) b)) "assq: expected a pair, found b")
(check-error (assoc "z" (ring '("a"))) "assoc: expected a proper list")

(check (map + '(1 2 3) '(10 20)) => '(11 22))
(check (map + '(1 2 3) (ring 10 20) (ring 100)) => '(111 122 113))
(check-error (map - '(1 . 2)) "map: expected a pair or the empty list, found 2")
(check-error (map + '() 'a) "map: expected a pair or the empty list, found a")
(check-error (for-each + '(1) '(1) 'a) "for-each: expected a pair or the empty list, found a")

(define (calls-of traverse . sequences)
  (let ((calls '()))
    (apply traverse (lambda arguments (set! calls (cons arguments calls)) #\x) sequences)
    (reverse calls)))

(for-each (lambda (traverse convert)
            (let ((long (convert "abc")) (short (convert "de")))
              (check (calls-of traverse long) => '((#\a) (#\b) (#\c)))
              (check (calls-of traverse long short) => '((#\a #\d) (#\b #\e)))
              (check (calls-of traverse long short long) => '((#\a #\d #\a) (#\b #\e #\b)))
              (check (calls-of traverse (convert "")) => '())))
          (list map for-each vector-map vector-for-each string-map string-for-each)
          (list string->list string->list string->vector string->vector values values))

(check (vector-map * '#(1 2 3) '#(4 5 6)) => '#(4 10 18))
(check (string-map (lambda (a b) (if (char<? a b) a b)) "adc" "bbbb") => "abb")
(check-error (string-map char->integer "a") "string-map: expected a character, found 97")
(check-error (vector-for-each car '(1)) "vector-for-each: expected a vector, found (1)")

;; A second return leaves the first result as it was, even one that the program has changed.
(define (results-of-reentry traverse sequence spoil!)
  (let ((again #f) (results '()))
    (define (remember x) (call-with-current-continuation (lambda (k) (set! again k) x)))
    (let ((result (traverse (lambda (x) (if (char=? x #\b) (remember x) x))
                            sequence)))
      (set! results (cons result results))
      (cond ((null? (cdr results)) (spoil! result 0 #\!) (again #\z))
            (else results)))))

(check (results-of-reentry map '(#\a #\b #\c) list-set!) => '((#\a #\z #\c) (#\! #\b #\c)))
(check (results-of-reentry vector-map '#(#\a #\b #\c) vector-set!) => '(#(#\a #\z #\c) #(#\! #\b #\c)))
(check (results-of-reentry string-map "abc" string-set!) => '("azc" "!bc"))

(checks-passed)
