;;; `eval` imports the libraries of the build, from a folder that has none of their files. One that
;;; the program runs is shared with it, and any other runs when it is first imported.
;; flags: -I lib
;; only: -O0, -O2
;> before
;> moves ran
;> ok
(define-library (shapes square)
  (export area)
  (import (scheme base))
  (begin (define (area side) (* side side))))
(import (scheme base) (scheme eval) (shapes square) (shapes points) (test check))

(check (list (area 3) (eval '(area 4) (environment '(shapes square)))) => '(9 16))
(count!)
(eval '(count-again!) (environment '(shapes points)))
(check (list (eval '(count!) (environment '(only (shapes points) count!))) (count!)) => '(12 13))
(write-string "before\n")
(check (point-x (eval `(moved ',(make-point 1)) (environment '(scheme base) '(shapes moves)))) => 2)
(check (eval 'origin-x (environment '(shapes origin))) => 7)
(check-error (eval `(import (srfi ,41))) "holds only the built-in libraries that its source names")
(checks-passed)
