;; Functions with more live variables than the code generator follows from place to place.
(import (scheme base) (srfi 1) (test check))
(include "lib/opaque.scm" "lib/crowd.scm")

(define (fresh n) (opaque (list n)))
(define numbers (iota 60))

;; They outlast calls and collections, and each arm of a branch needs only some.
(define-syntax across-calls
  (syntax-rules ()
    ((_ which (a i) (b j) (x n) ...)
     (let* ((a (fresh i)) (b (fresh j)) (x (fresh n)) ...)
       (case which
         ((all) (churn) (append a b x ...))
         ((first) (churn) a)
         (else (let ((c (if (eq? which 'second) (begin (churn) b) a)))
                 (churn)
                 (append c x ...))))))))
(define (pick which) (with-crowd across-calls which))
(check (map pick (opaque '(all first second other)))
       => (list numbers '(0) (cdr numbers) (cons 0 (cddr numbers))))

;; A jump moves them among their slots: in one long cycle, and in a swap beside a chain.
(define-syntax rotating
  (syntax-rules ()
    ((_ make turns (a i) (x n) ...)
     (let loop ((turn 0) (a (make i)) (x (make n)) ...)
       (if (= turn turns) (list a x ...) (begin (churn) (loop (+ turn 1) x ... a)))))))
(define rotated (append (drop numbers 7) (take numbers 7)))
(check (with-crowd rotating fresh (opaque 7)) => (map list rotated))
(check (with-crowd rotating inexact (opaque 7)) => (map inexact rotated))

(define-syntax shifting
  (syntax-rules ()
    ((_ turns (a i) (b j) (c k) (d l) (x n) ...)
     (let loop ((turn 0) (a (fresh i)) (b (fresh j)) (c (fresh k)) (d (fresh l)) (x (fresh n)) ...)
       (if (= turn turns) (append a b c d x ...) (loop (+ turn 1) b a x ... a '(new)))))))
(check (with-crowd shifting (opaque 2)) => (append '(0 1) (drop numbers 6) '(0 new 1 new)))

;; Slow arithmetic collects while they wait.
(define-syntax growing
  (syntax-rules ()
    ((_ factor turns (x n) ...)
     (let loop ((turn 0) (x n) ...)
       (if (= turn turns) (list x ...) (loop (+ turn 1) (* factor x) ...))))))
(define (grow factor turns) (with-crowd growing factor turns))
(for-each (lambda (factor)
            (check (grow factor 100) => (map (lambda (n) (* (expt factor 100) n)) numbers)))
          (opaque '(1 7 2/3)))

;; One that is last used early in a loop keeps its slot for the next turn, in a nest of loops too.
(define-syntax around-loops
  (syntax-rules ()
    ((_ turns (x n) ...)
     (let* ((x (fresh n)) ...)
       (let outer ((i 0) (sum 0))
         (if (= i turns)
             sum
             (let inner ((j 0) (sum (+ sum (car x) ...)))
               (if (= j turns)
                   (outer (+ i 1) sum)
                   (let* ((x (fresh 1)) ...)
                     (churn)
                     (inner (+ j 1) (+ sum (car x) ...)))))))))))
(check (with-crowd around-loops (opaque 3)) => (+ (* 3 (apply + numbers)) (* 9 60)))

;; A continuation holds copies of crowded frames, while another crowded frame holds it.
(define-syntax around
  (syntax-rules ()
    ((_ form (x n) ...) (let* ((x (fresh n)) ... (result form)) (cons result (append x ...))))))
(define (reenter)
  (let ((result (with-crowd around (call/cc values))))
    (if (procedure? (car result))
        (let ((inner (with-crowd around (churn))))
          ((car result) (cdr inner)))
        result)))
(check (reenter) => (cons numbers numbers))

(checks-passed)
;> ok
