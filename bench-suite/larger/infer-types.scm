;;; Hindley-Milner type inference, with levels for generalization: mutable records, association
;;; lists and escapes. The size is the number of runs.
;; args: 1

(import (scheme base) (scheme cxr) (scheme process-context) (scheme read) (scheme write))
(include "../common.scm")

;;; Types

;; `level` counts the `let`s around the outermost place that can see it, or is #f if it is generic.
(define-record-type variable
  (make-variable level link)
  variable?
  (level variable-level set-variable-level!)
  (link variable-link set-variable-link!))

(define-record-type construction
  (construct name arguments)
  construction?
  (name construction-name)
  (arguments construction-arguments))

(define (fresh-variable level) (make-variable level #f))
(define (function-type parameters result) (construct '-> (append parameters (list result))))
(define integer-type (construct 'integer '()))
(define boolean-type (construct 'boolean '()))

(define (resolve type)
  (if (and (variable? type) (variable-link type))
      (let ((end (resolve (variable-link type))))
        (set-variable-link! type end)
        end)
      type))

(define (for-each-variable visit type)
  (let walk ((type type))
    (let ((type (resolve type)))
      (if (variable? type) (visit type) (for-each walk (construction-arguments type))))))

(define (map-in-order transform items)
  (if (null? items)
      '()
      (let ((first (transform (car items))))
        (cons first (map-in-order transform (cdr items))))))

(define (fold-type on-variable on-construction type)
  (let walk ((type type))
    (let ((type (resolve type)))
      (if (variable? type)
          (on-variable type)
          (on-construction (construction-name type)
                           (map-in-order walk (construction-arguments type)))))))

;; A procedure that gives each new key the value of `make` for the number of keys before it.
(define (memoizer make)
  (let ((known '()))
    (lambda (key)
      (cond ((assq key known) => cdr)
            (else (let ((value (make (length known))))
                    (set! known (cons (cons key value) known))
                    value))))))

(define (generalize! type level)
  (for-each-variable (lambda (variable)
                       (when (and (variable-level variable) (> (variable-level variable) level))
                         (set-variable-level! variable #f)))
                     type)
  type)

(define (instantiate type level)
  (let ((rename (memoizer (lambda (count) (fresh-variable level)))))
    (fold-type (lambda (variable) (if (variable-level variable) variable (rename variable)))
               construct
               type)))

(define (type->datum type)
  (fold-type (memoizer (lambda (count) (list-ref '(a b c d e f) count)))
             (lambda (name arguments) (if (null? arguments) name (cons name arguments)))
             type))

(define (datum->type datum)
  (let ((generic (memoizer (lambda (count) (fresh-variable #f)))))
    (let walk ((datum datum))
      (cond ((pair? datum) (construct (car datum) (map walk (cdr datum))))
            ((memq datum '(integer boolean)) (construct datum '()))
            (else (generic datum))))))

;;; Inference

(define (bind! variable type fail)
  (for-each-variable (lambda (inner)
                       (when (eq? inner variable) (fail 'circular))
                       (when (> (variable-level inner) (variable-level variable))
                         (set-variable-level! inner (variable-level variable))))
                     type)
  (set-variable-link! variable type))

(define (unify! a b fail)
  (let ((a (resolve a)) (b (resolve b)))
    (cond ((eq? a b) 'done)
          ((variable? a) (bind! a b fail))
          ((variable? b) (bind! b a fail))
          ((and (eq? (construction-name a) (construction-name b))
                (= (length (construction-arguments a)) (length (construction-arguments b))))
           (for-each (lambda (a b) (unify! a b fail))
                     (construction-arguments a)
                     (construction-arguments b)))
          (else (fail 'mismatch)))))

(define (infer expression scope level fail)
  (define (type-of part) (infer part scope level fail))
  (define (infer-definition name value)
    (let* ((inner (+ level 1))
           (type (fresh-variable inner)))
      (unify! type (infer value (cons (cons name type) scope) inner fail) fail)
      (generalize! type level)))
  (cond ((number? expression) integer-type)
        ((boolean? expression) boolean-type)
        ((symbol? expression)
         (instantiate (cdr (or (assq expression scope) (fail 'unbound))) level))
        (else
         (case (car expression)
           ((lambda)
            (let* ((types (map (lambda (name) (fresh-variable level)) (cadr expression)))
                   (inner (append (map cons (cadr expression) types) scope)))
              (function-type types (infer (caddr expression) inner level fail))))
           ((let)
            (let* ((name (cadr expression))
                   (type (infer-definition name (caddr expression))))
              (infer (cadddr expression) (cons (cons name type) scope) level fail)))
           ((if)
            (unify! (type-of (cadr expression)) boolean-type fail)
            (let ((type (type-of (caddr expression))))
              (unify! type (type-of (cadddr expression)) fail)
              type))
           (else
            (let ((types (map-in-order type-of expression))
                  (result (fresh-variable level)))
              (unify! (car types) (function-type (cdr types) result) fail)
              result))))))

;; The type of each definition, or its fault. Each may use those before it.
(define (infer-definitions definitions scope)
  (if (null? definitions)
      '()
      (let* ((name (caar definitions))
             (outcome (call/cc (lambda (fail)
                                 (infer `(let ,name ,(cadar definitions) ,name) scope 1 fail)))))
        (if (symbol? outcome)
            (cons outcome (infer-definitions (cdr definitions) scope))
            (let ((inner (cons (cons name (generalize! outcome 0)) scope)))
              (cons (type->datum outcome) (infer-definitions (cdr definitions) inner)))))))

;;; The program to be typed

(define primitives
  '((+ (-> integer integer integer)) (- (-> integer integer integer))
    (< (-> integer integer boolean)) (not (-> boolean boolean))
    (nil (list a)) (null? (-> (list a) boolean)) (cons (-> a (list a) (list a)))
    (head (-> (list a) a)) (tail (-> (list a) (list a)))
    (pair (-> a b (pair a b))) (left (-> (pair a b) a)) (right (-> (pair a b) b))))

;; Each has a name, a value and the expected outcome.
(define definitions
  '((identity (lambda (x) x) (-> a a))
    (compose (lambda (f g) (lambda (x) (f (g x)))) (-> (-> a b) (-> c a) (-> c b)))
    (curry (lambda (f) (lambda (x) (lambda (y) (f x y)))) (-> (-> a b c) (-> a (-> b c))))
    (fold (lambda (f z xs) (if (null? xs) z (f (head xs) (fold f z (tail xs)))))
          (-> (-> a b b) b (list a) b))
    (map (lambda (f xs) (fold (lambda (x ys) (cons (f x) ys)) nil xs))
         (-> (-> a b) (list a) (list b)))
    (append (lambda (xs ys) (fold cons ys xs)) (-> (list a) (list a) (list a)))
    (length (lambda (xs) (fold + 0 (map (lambda (x) 1) xs))) (-> (list a) integer))
    (filter (lambda (p xs) (fold (lambda (x ys) (if (p x) (cons x ys) ys)) nil xs))
            (-> (-> a boolean) (list a) (list a)))
    (zip (lambda (xs ys)
           (if (null? xs) nil (cons (pair (head xs) (head ys)) (zip (tail xs) (tail ys)))))
         (-> (list a) (list b) (list (pair a b))))
    (unzip (lambda (ps) (pair (map left ps) (map right ps)))
           (-> (list (pair a b)) (pair (list a) (list b))))
    (sort (lambda (less? xs)
            (if (null? xs)
                nil
                (let after? ((curry less?) (head xs))
                  (append (sort less? (filter (compose not after?) (tail xs)))
                          (cons (head xs) (sort less? (filter after? (tail xs))))))))
          (-> (-> a a boolean) (list a) (list a)))
    (subsets (lambda (xs)
               (if (null? xs)
                   (cons nil nil)
                   (let others (subsets (tail xs))
                     (append others (map ((curry cons) (head xs)) others)))))
             (-> (list a) (list (list a))))
    (then (lambda (action next)
            (lambda (state) (let step (action state) ((next (left step)) (right step)))))
          (-> (-> a (pair b c)) (-> b (-> c d)) (-> a d)))
    (doubling (let once (lambda (x) (pair x x))
                (let twice (lambda (x) (once (once x)))
                  (let four-times (lambda (x) (twice (twice x)))
                    (lambda (x) (length (cons (four-times x) (cons (twice (twice x)) nil)))))))
              (-> a integer))
    (both-ways (pair (identity 1) (identity #t)) (pair integer boolean))
    (one-way (lambda (f) (pair (f 1) (f #t))) mismatch)
    (not-generic (lambda (f) (let g f (pair (g 1) (g #t)))) mismatch)
    (self-apply (lambda (x) (x x)) circular)
    (misspelt (lambda (xs) (lenght xs)) unbound)))

(let ((scope (map (lambda (entry) (cons (car entry) (datum->type (cadr entry))))
                  (opaque primitives)))
      (definitions (opaque definitions)))
  (check-answer (repeat (benchmark-size 5000) (lambda () (infer-definitions definitions scope)))
                (map caddr definitions))) ;> ok
