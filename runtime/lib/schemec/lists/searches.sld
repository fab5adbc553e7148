;;; SRFI 1: searching, deleting and association lists.

(define-library (schemec lists searches)
  (export find find-tail any every list-index take-while drop-while span break
          delete delete! delete-duplicates alist-cons alist-copy alist-delete)
  (import (schemec syntax) (schemec arguments) (schemec equivalence) (schemec lists)
          (schemec mapping) (schemec lists folds))
  (begin
    (define (find-tail wanted? list)
      (let loop ((rest list))
        (and (more? rest) (if (wanted? (car rest)) rest (loop (cdr rest))))))

    (define (find wanted? list)
      (let ((tail (find-tail wanted? list)))
        (and tail (car tail))))

    ;; `any` and `every` call `f` on the last elements in tail position.
    (define-over-lists (any f) (start going? next call call-on-pairs)
      (and (going? start)
           (let loop ((here start))
             (let ((rest (next here)))
               (if (going? rest) (or (call here) (loop rest)) (call here))))))

    (define-over-lists (every f) (start going? next call call-on-pairs)
      (or (not (going? start))
          (let loop ((here start))
            (let ((rest (next here)))
              (if (going? rest) (and (call here) (loop rest)) (call here))))))

    (define-over-lists (list-index f) (start going? next call call-on-pairs)
      (let loop ((here start) (index 0))
        (and (going? here) (if (call here) index (loop (next here) (%fx+ index 1))))))

    (define (drop-while drop? list)
      (or (find-tail (lambda (x) (not (drop? x))) list) '()))

    (define (span keep? list)
      (let loop ((rest list) (kept '()))
        (if (and (more? rest) (keep? (car rest)))
            (loop (cdr rest) (cons (car rest) kept))
            (%values (reverse kept) rest))))

    (define (break stop? list) (span (lambda (x) (not (stop? x))) list))
    (define (take-while keep? list) (let-values (((kept rest) (span keep? list))) kept))

    (define-syntax define-with-equality
      (syntax-rules ()
        ((_ (name argument ...) same? form)
         (define name
           (case-lambda
             ((argument ...) (name argument ... (lambda (a b) (equal? a b))))
             ((argument ... same?) form))))))

    (define-with-equality (delete x list) same? (remove (lambda (y) (same? x y)) list))
    (define-with-equality (delete! x list) same? (remove! (lambda (y) (same? x y)) list))

    (define-with-equality (delete-duplicates list) same?
      (reverse (fold (lambda (x kept)
                       (if (find-tail (lambda (earlier) (same? earlier x)) kept) kept (cons x kept)))
                     '()
                     list)))

    (define-with-equality (alist-delete key alist) same?
      (remove (lambda (entry) (same? key (car entry))) alist))

    (define (alist-cons key value alist)
      (cons (cons key value) alist))

    (define (alist-copy alist)
      (map (lambda (entry) (cons (car entry) (cdr entry))) alist))))
