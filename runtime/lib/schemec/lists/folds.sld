;;; SRFI 1: folding, unfolding, mapping and filtering.

(define-library (schemec lists folds)
  (export fold fold-right pair-fold pair-fold-right reduce reduce-right unfold unfold-right
          count append-map map! pair-for-each filter-map filter remove partition filter! remove!
          define-over-lists)
  (import (schemec syntax) (schemec arguments) (schemec lists) (schemec mapping)
          (only (schemec lists shapes) concatenate))
  (begin
    ;; Defines a procedure of `f`, some arguments and one or more lists. Its forms walk all the
    ;; lists together from the position `start`, with these macros of a position p:
    ;;   (going? p)        whether every list has an element
    ;;   (next p)          the position that follows
    ;;   (call p last ...) calls `f` on the elements, and then on `last ...`
    ;;   (call-on-pairs p last ...) does the same with the lists themselves
    (define-syntax define-over-lists
      (syntax-rules ()
        ((_ (name f argument ...) (start going? next call call-on-pairs) form ...)
         (define name
           (case-lambda
             ((f argument ... start)
              (let-syntax ((going? (syntax-rules () ((_ p) (more? p))))
                           (next (syntax-rules () ((_ p) (%cdr p))))
                           (call (syntax-rules () ((_ p . last) (f (%car p) . last))))
                           (call-on-pairs (syntax-rules () ((_ p . last) (f p . last)))))
                form ...))
             ((f argument ... first . more)
              (let ((start (cons first more)))
                (let-syntax ((going? (syntax-rules () ((_ p) (all-pairs? p))))
                             (next (syntax-rules () ((_ p) (cdrs p))))
                             (call (syntax-rules () ((_ p . last) (call-with f (cars p) . last))))
                             (call-on-pairs (syntax-rules () ((_ p . last) (call-with f p . last)))))
                  form ...))))))))

    (define-syntax call-with
      (syntax-rules ()
        ((_ f arguments) (%apply f arguments))
        ((_ f arguments last) (%apply f (append arguments (list last))))))

    (define-over-lists (fold f initial) (start going? next call call-on-pairs)
      (let loop ((here start) (result initial))
        (if (going? here)
            (let ((rest (next here))) (loop rest (call here result)))
            result)))

    (define-over-lists (pair-fold f initial) (start going? next call call-on-pairs)
      (let loop ((here start) (result initial))
        (if (going? here)
            (let ((rest (next here))) (loop rest (call-on-pairs here result)))
            result)))

    (define-over-lists (fold-right f initial) (start going? next call call-on-pairs)
      (let recur ((here start))
        (if (going? here) (let ((result (recur (next here)))) (call here result)) initial)))

    (define-over-lists (pair-fold-right f initial) (start going? next call call-on-pairs)
      (let recur ((here start))
        (if (going? here) (let ((result (recur (next here)))) (call-on-pairs here result)) initial)))

    (define-over-lists (pair-for-each f) (start going? next call call-on-pairs)
      (let loop ((here start))
        (when (going? here)
          (let ((rest (next here)))
            (call-on-pairs here)
            (loop rest)))))

    (define-over-lists (count f) (start going? next call call-on-pairs)
      (do ((here start (next here))
           (total 0 (if (call here) (%fx+ total 1) total)))
          ((%not (going? here)) total)))

    (define-over-lists (filter-map f) (start going? next call call-on-pairs)
      (let recur ((here start))
        (if (going? here)
            (let ((result (call here)))
              (if result (cons result (recur (next here))) (recur (next here))))
            '())))

    (define (reduce f identity list)
      (if (more? list) (fold f (car list) (cdr list)) identity))

    (define (reduce-right f identity list)
      (reduce f identity (reverse list)))

    (define unfold
      (case-lambda
        ((stop? element successor seed) (unfold stop? element successor seed (lambda (seed) '())))
        ((stop? element successor seed tail)
         (let loop ((seed seed) (results '()))
           (if (stop? seed)
               (append-reverse results (tail seed))
               (let ((result (element seed)))
                 (loop (successor seed) (cons result results))))))))

    (define unfold-right
      (case-lambda
        ((stop? element successor seed) (unfold-right stop? element successor seed '()))
        ((stop? element successor seed tail)
         (let loop ((seed seed) (results tail))
           (if (stop? seed)
               results
               (let ((result (element seed)))
                 (loop (successor seed) (cons result results))))))))

    (define append-map
      (case-lambda
        ((f list) (concatenate (map f list)))
        ((f list . more) (concatenate (%apply map f list more)))))

    ;; As with `map`, the result is as long as the shortest list.
    (define map!
      (case-lambda
        ((f list)
         (pair-for-each (lambda (pair) (set-car! pair (f (car pair)))) list)
         list)
        ((f list . more)
         (let loop ((last #f) (lists (cons list more)))
           (cond ((all-pairs? lists)
                  (let ((rest (cdrs lists)))
                    (set-car! (car lists) (%apply f (cars lists)))
                    (loop (car lists) rest)))
                 (last (set-cdr! last '()) list)
                 (else '()))))))

    (define (filter keep? list)
      (let recur ((rest list))
        (if (more? rest)
            (let ((element (car rest)))
              (if (keep? element) (cons element (recur (cdr rest))) (recur (cdr rest))))
            '())))

    (define (filter! keep? list)
      (define (next-kept rest)
        (if (and (more? rest) (%not (keep? (car rest)))) (next-kept (cdr rest)) rest))
      (let ((head (next-kept list)))
        (do ((last head (cdr last)))
            ((null? last) head)
          (set-cdr! last (next-kept (cdr last))))))

    (define (remove drop? list) (filter (lambda (x) (%not (drop? x))) list))
    (define (remove! drop? list) (filter! (lambda (x) (%not (drop? x))) list))

    (define (partition inside? list)
      (let loop ((rest list) (inside '()) (outside '()))
        (if (more? rest)
            (let ((element (car rest)))
              (if (inside? element)
                  (loop (cdr rest) (cons element inside) outside)
                  (loop (cdr rest) inside (cons element outside))))
            (%values (reverse inside) (reverse outside)))))))
