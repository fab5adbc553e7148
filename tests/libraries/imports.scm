;; Each library runs once, after those that it imports.
;> counter
;> shapes

(define-library (local)
  (export twice (rename else otherwise))
  (import (scheme base))
  (begin (define (twice x) (* 2 x))))

(cond-expand
  (schemec (import (except (scheme base) square) (test check)))
  (else))
(import (lib shapes 2)
        (lib shapes counter)
        (prefix (only (lib shapes counter) count) counter:)
        (rename (only (scheme cxr) caddr cdddr) (caddr cdddr) (cdddr caddr))
        (local))

(check (area (square 3)) => 9)
(increment!)
(check (list count counter:count) => '(11 11))

;; A macro reaches the private names of its library.
(define step 1000)
(check (counted step) => 1000)
(check count => 21)

(check (list (eq? first car) (cdddr '(1 2 3)) (caddr '(1 2 3))) => '(#t 3 ()))
(check (cond (#f 1) (otherwise (twice 2))) => 4)

;; A definition hides an import from this program alone.
(define (reverse x) 'mine)
(check (list (reverse '(1 2)) (map - '(1 2))) => '(mine (-1 -2)))

(checks-passed)
;> ok
