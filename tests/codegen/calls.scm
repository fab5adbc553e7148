;; Arguments in registers and beyond them, by every kind of call.
(import (scheme base) (scheme case-lambda) (test check))
(include "lib/opaque.scm")

(define (iota n) (do ((i n (- i 1)) (all '() (cons i all))) ((= i 0) all)))

(define (nine a b c d e f g h i) (list a b c d e f g h i))
(check (nine 1 2 3 4 5 6 7 8 9) => (iota 9))
(check ((opaque nine) 1 2 3 4 5 6 7 8 9) => (iota 9))
(check (apply (opaque nine) 1 2 '(3 4 5 6 7 8 9)) => (iota 9))

;; Each tail call permutes the arguments, through the buffer too.
(define (ping n a b c d e f g h) (if (= n 0) (list a b c d e f g h) (pong (- n 1) h a b c d e f g)))
(define (pong n a b c d e f g h) ((opaque ping) n b a c d e f h (list g)))
(check (ping 2 1 2 3 4 5 6 7 8) => '(1 (6) 8 2 3 4 7 (5)))

(define (adder k) (lambda (a b c d e f g) (list k a b c d e f g)))
(check ((opaque (adder 1)) 2 3 4 5 6 7 8) => (iota 8))

(define rest-takers
  (list (lambda all all)
        (lambda (a . more) (cons a more))
        (lambda (a b c d . more) (append (list a b c d) more))
        (lambda (a b c d e . more) (append (list a b c d e) more))
        (lambda (a b c d e f g . more) (append (list a b c d e f g) more))))

(for-each (lambda (f required)
            (do ((count required (+ count 1))) ((> count 10))
              (let ((args (map list (iota count))))
                (check (apply f args) => args))))
          rest-takers
          '(0 1 4 5 7))
(check (apply (car rest-takers) (iota 5000)) => (iota 5000))
(check ((cadr rest-takers) 1 2 3 4 5 6 7) => (iota 7))

(define choose
  (opaque (case-lambda
            (() 'none)
            ((a b) (list b a))
            ((a b c d e f) (list f a))
            ((a b c . more) more))))
(check (list (choose) (choose 1 2) (choose 1 2 3) (choose 1 2 3 4 5 6) (choose 1 2 3 4 5 6 7))
       => '(none (2 1) () (6 1) (4 5 6 7)))
(check-error (choose 1) "0 or at least 2 arguments")
(check-error ((opaque nine) 1) "9 arguments")
(check-error (apply nine (opaque '(1 . 2))) "a list")

(define (split n) (values n (* n 1.5) (list n) (* n 1e100) 'e "f"))
(check (call-with-values (lambda () (split (opaque 2))) list) => '(2 3. (2) 2e100 e "f"))

(checks-passed)
;> ok
