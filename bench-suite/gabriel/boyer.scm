;;; A theorem prover after Boyer and Moore: rewrites a term by lemmas until only conditionals are
;;; left, then checks that it is a tautology. The size is the number of runs.
;; args: 1

(import (scheme base) (scheme cxr) (scheme process-context) (scheme read) (scheme write))
(include "../common.scm")

;;; Lemmas. A term is a variable, or a list of an operator and terms.

;; For each operator, the lemmas whose left sides begin with it.
(define lemma-table '())

(define (lemmas-of operator)
  (let ((entry (assq operator lemma-table)))
    (if entry (cdr entry) '())))

(define (add-lemma! lemma)
  (let ((entry (assq (caar lemma) lemma-table)))
    (if entry
        (set-cdr! entry (cons lemma (cdr entry)))
        (set! lemma-table (cons (list (caar lemma) lemma) lemma-table)))))

(for-each
 add-lemma!
 '(((size (tree-of x)) (size x))
   ((size (flip x)) (size x))
   ((size (join x y)) (sum (size x) (size y)))
   ((sorted (sort x)) (true))
   ((power x (sum y z)) (product (power x y) (power x z)))
   ((power x (product y z)) (power (power x y) z))
   ((power x (zero)) (next (zero)))
   ((modulo x x) (zero))
   ((modulo (product x y) x) (zero))
   ((modulo (product x y) y) (zero))
   ((at-most x y) (not (less y x)))
   ((divides x y) (is-zero (modulo y x)))
   ((less (modulo x y) y) (not (is-zero y)))
   ((less (modulo x y) x) (and (not (is-zero y)) (not (less x y))))
   ((less (sum x y) (sum x z)) (less y z))
   ((less (product x z) (product y z)) (and (not (is-zero z)) (less x y)))
   ((contains x (join y z)) (or (contains x y) (contains x z)))
   ((contains x (flip y)) (contains x y))
   ((contains x (sort y)) (contains x y))
   ((flip (join x y)) (join (flip y) (flip x)))
   ((join (join x y) z) (join x (join y z)))
   ((minus x x) (zero))
   ((minus (sum x y) x) (number y))
   ((minus (sum x y) (sum x z)) (minus y z))
   ((product x (sum y z)) (sum (product x y) (product x z)))
   ((product (product x y) z) (product x (product y z)))
   ((sum (sum x y) z) (sum x (sum y z)))
   ((sum x (next y)) (next (sum x y)))
   ((number x) (if (is-number x) x (zero)))
   ((is-zero x) (or (same x (zero)) (not (is-number x))))
   ((same (sum x y) (zero)) (and (is-zero x) (is-zero y)))
   ((same (product x y) (zero)) (or (is-zero x) (is-zero y)))
   ((same (join x y) (join x z)) (same y z))
   ((implies p q) (if p (if q (true) (false)) (true)))
   ((and p q) (if p (if q (true) (false)) (false)))
   ((or p q) (if p (true) (if q (true) (false))))
   ((not p) (if p (false) (true)))
   ((if (if p q r) x y) (if p (if q x y) (if r x y)))))

;;; Rewriting

(define (substitute bindings term)
  (if (pair? term)
      (cons (car term) (substitute-each bindings (cdr term)))
      (let ((binding (assq term bindings)))
        (if binding (cdr binding) term))))

(define (substitute-each bindings terms)
  (if (null? terms)
      '()
      (cons (substitute bindings (car terms)) (substitute-each bindings (cdr terms)))))

;; What the variables of the pattern stood for in the latest match.
(define matched '())

(define (match? term pattern)
  (if (pair? pattern)
      (and (pair? term)
           (eq? (car term) (car pattern))
           (match-each? (cdr term) (cdr pattern)))
      (let ((binding (assq pattern matched)))
        (if binding
            (equal? term (cdr binding))
            (begin (set! matched (cons (cons pattern term) matched)) #t)))))

(define (match-each? terms patterns)
  (or (null? terms)
      (and (match? (car terms) (car patterns))
           (match-each? (cdr terms) (cdr patterns)))))

(define rewrites 0)

(define (rewrite term)
  (set! rewrites (+ rewrites 1))
  (if (pair? term)
      (apply-lemmas (cons (car term) (rewrite-each (cdr term))) (lemmas-of (car term)))
      term))

(define (rewrite-each terms)
  (if (null? terms)
      '()
      (cons (rewrite (car terms)) (rewrite-each (cdr terms)))))

(define (apply-lemmas term lemmas)
  (set! matched '())
  (cond ((null? lemmas) term)
        ((match? term (caar lemmas)) (rewrite (substitute matched (cadar lemmas))))
        (else (apply-lemmas term (cdr lemmas)))))

;;; Deciding

(define (known? term constant assumed)
  (or (equal? term constant) (member term assumed)))

(define (tautology? term truths falsehoods)
  (cond ((known? term '(true) truths) #t)
        ((known? term '(false) falsehoods) #f)
        ((not (and (pair? term) (eq? (car term) 'if))) #f)
        ((known? (cadr term) '(true) truths) (tautology? (caddr term) truths falsehoods))
        ((known? (cadr term) '(false) falsehoods) (tautology? (cadddr term) truths falsehoods))
        (else (and (tautology? (caddr term) (cons (cadr term) truths) falsehoods)
                   (tautology? (cadddr term) truths (cons (cadr term) falsehoods))))))

(define propositions
  '((p . (f (sum (sum a b) (sum c (next d)))))
    (q . (f (product (product a b) (sum c d))))
    (r . (f (flip (join (join a b) (sort c)))))
    (s . (same (sum a b) (minus c d)))
    (t . (less (modulo a b) (contains a (size b))))))

(define (prove formula)
  (tautology? (rewrite (substitute propositions formula)) '() '()))

(let ((chain (opaque '(implies (and (implies p q)
                                    (and (implies q r) (and (implies r s) (implies s t))))
                               (implies p t)))))
  (check-answer (list (prove '(implies (implies p q) (implies q p)))
                      (repeat (benchmark-size 80)
                              (lambda ()
                                (set! rewrites 0)
                                (and (prove chain) rewrites))))
                '(#f 96749))) ;> ok
