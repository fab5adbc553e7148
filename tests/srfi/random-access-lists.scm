;; SRFI 101, mostly under the names of R7RS-large.
;; only: -O0, -O2
;> ok
(import (scheme base) (only (srfi 1) iota) (scheme rlist) (test check)
        (only (srfi 101) length<=? list-set list-ref/update
              random-access-list->linear-access-list linear-access-list->random-access-list))

(define (plain x) (if (rpair? x) (cons (plain (rcar x)) (plain (rcdr x))) x))

;; These lengths give every arrangement of trees of up to 15 elements.
(do ((count 0 (+ count 1))) ((= count 34))
  (let* ((model (iota count)) (r (list->rlist model)))
    (check (list (plain r) (rlist->list r) (rlength r) (rlist? r)) => (list model model count #t))
    (check (plain (rreverse r)) => (reverse model))
    (check (plain (rmap - r)) => (map - model))
    (check (plain (rappend r r 'end)) => (append model model 'end))
    (check (plain (rcons 0 (rcons 0 (make-rlist count 0)))) => (make-list (+ count 2) 0))
    (check (list (rlength<=? r count) (rlength<=? r (+ count 1))) => '(#t #f))
    (for-each (lambda (index)
                (check (rlist-ref r index) => index)
                (check (plain (rcons 'x (rlist-tail r index))) => (cons 'x (list-tail model index)))
                (check (plain (rlist-set r index 'x)) => (map (lambda (n) (if (= n index) 'x n)) model)))
              model)))

(let ((huge (rlist-set (make-rlist (expt 10 17) 'a) (expt 10 16) 'b)))
  (check (list (rlength huge) (rlist-ref huge (expt 10 16)) (rlist-ref huge 5))
         => (list (expt 10 17) 'b 'a)))

(define (quoted) (rquote (a (b . c) #(d))))
(check (list (plain (quoted)) (eq? (quoted) (quoted)) (pair? (quoted)) (rquote x))
       => '((a (b . c) #(d)) #t #f x))
(check (list (rlist? (rcons 1 2)) (rlist? '(1)) (rnull? (rlist))) => '(#f #f #t))
(check (plain (rmap + (rlist 1 2) (rlist 10 20))) => '(11 22))
(let ((seen '()))
  (rfor-each (lambda (x) (set! seen (cons x seen))) (rlist 1 2 3))
  (rfor-each (lambda (x y) (set! seen (cons (+ x y) seen))) (rlist 1 2) (rlist 3 3))
  (check seen => '(5 4 3 2 1)))
(let-values (((old new) (rlist-ref/update (rlist 7 8) 1 -)))
  (check (list old (plain new)) => '(8 (7 -8))))
(check (list length<=? list-set list-ref/update
             random-access-list->linear-access-list linear-access-list->random-access-list)
       => (list rlength<=? rlist-set rlist-ref/update rlist->list list->rlist))

;; The leaves of this tree count up from 0.
(define (tree depth first)
  (if (= depth 0) first (rcons (tree (- depth 1) (* first 2)) (tree (- depth 1) (+ (* first 2) 1)))))

(define (check-selectors depth . selectors)
  (check (map (lambda (select) (select (tree depth 0))) selectors) => (iota (expt 2 depth))))

(check-selectors 2 rcaar rcdar rcadr rcddr)
(check-selectors 3 rcaaar rcdaar rcadar rcddar rcaadr rcdadr rcaddr rcdddr)
(check-selectors 4 rcaaaar rcdaaar rcadaar rcddaar rcaadar rcdadar rcaddar rcdddar rcaaadr rcdaadr
                 rcadadr rcddadr rcaaddr rcdaddr rcadddr rcddddr)

(check-error (rcar '(1)) "rcar: expected a record of type rpair, found (1)")
(check-error (rlist-ref (rlist 1) 1) "rlist-ref: expected a random-access list of more than 1 elements")
(check-error (rlist-tail (rlist 1) 2) "expected a random-access list of at least 2 elements")
(check-error (rlength (rcons 1 2)) "rlength: expected a proper random-access list")
(check-error (rmap + (rlist 1) (rlist)) "rmap: expected a random-access list of 1 elements, found ()")

(checks-passed)
