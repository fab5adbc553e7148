;; Equivalence, booleans and symbols.
;> ok
(import (scheme base) (scheme read) (test check))

(define (datum text) (read (open-input-string text)))

(define (verdicts a b) (list (eq? a b) (eqv? a b) (equal? a b)))

(define-record-type point (make-point x) point? (x point-x))

(check (verdicts 'a (string->symbol "a")) => '(#t #t #t))
(check (verdicts (list 1) (list 1)) => '(#f #f #t))
(check (verdicts (string #\a) (string #\a)) => '(#f #f #t))
(check (verdicts (make-point 1) (make-point 1)) => '(#f #f #f))
(check (verdicts 2 2.) => '(#f #f #f))
(check (verdicts 0. -0.) => '(#f #f #f))
(check (verdicts car cdr) => '(#f #f #f))

;; Each is `equal?` to a copy of itself, and to none of the others.
(define samples
  "(1 1. 1e100 1/2 1+2i 1000000000000000000000000000000 a #\\a \"a\" \"ab\" \"\" () #f #() #u8() #u8(1)
    #u8(1 2) (1) (1 . 2) #(1 2) (1 2) #(1) #(1 2 3) ((1) 2) ((1) 3) ((#()) \"a\") ((#(1)) \"a\")
    #0=(1 . #0#) #1=(1 2 . #1#) #2=(#2#) #3=#(1 #3#))")

(do ((left (datum samples) (cdr left)) (i 0 (+ i 1))) ((null? left))
  (do ((right (datum samples) (cdr right)) (j 0 (+ j 1))) ((null? right))
    (unless (eq? (equal? (car left) (car right)) (= i j))
      (error "equal? is wrong about" (car left) (car right)))))

(check (equal? (datum "#0=(a b . #0#)") (datum "(a . #0=(b a b a . #0#))")) => #t)
(check (equal? (datum "#0=(#0# . #0#)") (datum "#0=((#0# . #0#) . #0#)")) => #t)
(check (equal? (datum "(#0=(a . #0#) b)") (datum "(#0=(a a . #0#) c)")) => #f)

;; As trees, these have 2^100 leaves.
(define (doubled leaf)
  (do ((depth 0 (+ depth 1)) (tree leaf (vector tree tree))) ((= depth 100) tree)))

(check (equal? (doubled "a") (doubled (string #\a))) => #t)
(check (equal? (list (doubled 'a) 1) (list (doubled 'a) 2)) => #f)

(include-ci "lib/shouted.scm")
(check (list shouted 'LOUD) => (map string->symbol '("loud" "LOUD")))

(check (map not '(#f #t () 0)) => '(#t #f #f #f))
(check (map boolean? '(#f #t () 0)) => '(#t #t #f #f))
(check (list (boolean=? #t #t) (boolean=? #f #f #f) (boolean=? #t #t #f)) => '(#t #t #f))
(check-error (boolean=? #t #f 1) "boolean=?: expected a boolean, found 1")

(check (map symbol? '(a "a" ())) => '(#t #f #f))
(check (list (symbol=? 'a 'a 'a) (symbol=? 'a 'A)) => '(#t #f))
(check-error (symbol=? 'a "a") "symbol=?: expected a symbol")
(check (map symbol->string (list 'Hello '|| (string->symbol "λ x"))) => '("Hello" "" "λ x"))
(check-error (string->symbol 'a) "string->symbol: expected a string, found a")

;; A symbol shares its name with no string.
(let* ((text (string #\a #\b)) (symbol (string->symbol text)))
  (string-set! text 0 #\x)
  (string-set! (symbol->string symbol) 1 #\y)
  (check (symbol->string symbol) => "ab"))

(checks-passed)
