;;; List utilities. `fold-left`, `for-all` and `exists` refuse lists of different lengths, once they
;;; reach the end of one.

(define-library (rnrs lists)
  (export find for-all exists filter partition fold-left fold-right remp remove remv remq
          memp member memv memq assp assoc assv assq cons*)
  (import (schemec syntax) (schemec arguments) (schemec equivalence) (schemec lists)
          (only (schemec mapping) all-pairs? cars cdrs) (only (schemec lists shapes) cons*)
          (only (schemec lists folds) filter partition fold-right)
          (only (schemec lists searches) find))
  (begin
    (define (uneven rest) (%fail "the lists to end together" rest))

    (define-syntax both-going?
      (syntax-rules ()
        ((_ a b) (if (more? a) (or (more? b) (uneven a)) (and (more? b) (uneven b))))))

    (define (all-going? lists)
      (or (all-pairs? lists)
          (let ((rest (find pair? lists))) (and rest (uneven rest)))))

    ;; Defines a procedure of `f`, some arguments and one or more lists. `traverse` is a macro that
    ;; gets those arguments, each cursor with its step, the test that elements are left, and the
    ;; start and the end of the call of `f` on the elements.
    (define-syntax define-in-step
      (syntax-rules ()
        ((_ (name argument ...) traverse)
         (define name
           (case-lambda
             ((f argument ... a)
              (traverse argument ... ((a cdr)) (more? a) (f) ((car a))))
             ((f argument ... a b)
              (traverse argument ... ((a cdr) (b cdr)) (both-going? a b) (f) ((car a) (car b))))
             ((f argument ... a . more)
              (let ((lists (cons a more)))
                (traverse argument ... ((lists cdrs)) (all-going? lists) (%apply f) ((cars lists))))))))))

    (define-syntax accumulate
      (syntax-rules ()
        ((_ result ((cursor step) ...) going? (call ...) (element ...))
         (let loop ((result result) (cursor cursor) ...)
           (if going? (loop (call ... result element ...) (step cursor) ...) result)))))

    ;; The call on the last elements is in tail position.
    (define-syntax connect
      (syntax-rules ()
        ((_ connective ((cursor step) ...) going? (call ...) (element ...))
         (if going?
             (let loop ((cursor cursor) ...)
               (if (let ((cursor (step cursor)) ...) going?)
                   (connective (call ... element ...) (loop (step cursor) ...))
                   (call ... element ...)))
             (connective)))))

    (define-syntax conjoin (syntax-rules () ((_ . operands) (connect and . operands))))
    (define-syntax disjoin (syntax-rules () ((_ . operands) (connect or . operands))))

    (define-in-step (fold-left initial) accumulate)
    (define-in-step (for-all) conjoin)
    (define-in-step (exists) disjoin)

    (define (remp drop? list) (filter (lambda (x) (not (drop? x))) list))
    (define (remove dropped list) (filter (lambda (x) (not (equal? x dropped))) list))
    (define (remv dropped list) (filter (lambda (x) (not (eqv? x dropped))) list))
    (define (remq dropped list) (filter (lambda (x) (not (eq? x dropped))) list))

    (define (memp wanted? list) (walk-list (pair list) () ((wanted? (car pair)) pair) #f))
    (define (assp wanted? alist) (walk-list (pair alist) () ((wanted? (caar pair)) (car pair)) #f))))
