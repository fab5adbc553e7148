;;; Sorting and merging of lists, vectors and strings, by SRFI 132's stable sort. So that each key is
;;; found only once, an element is *keyed*: it is put in a pair, after its key.

(define-library (srfi 95)
  (export sorted? merge merge! sort sort!)
  (import (schemec syntax) (schemec arguments) (schemec lists) (schemec vectors) (srfi 132)
          (only (schemec comparators default) default<?)
          (only (schemec mapping) map vector-map) (only (schemec strings) string-copy!))
  (begin
    (define (as-vector sequence)
      (cond ((vector? sequence) sequence)
            ((%string? sequence) (string->vector sequence))
            ((or (pair? sequence) (null? sequence)) (list->vector sequence))
            (else (%fail "a list, a vector or a string" sequence))))

    (define (keyed-by key) (lambda (element) (cons (key element) element)))
    (define (on-keys less?) (lambda (a b) (less? (car a) (car b))))

    (define sorted?
      (case-lambda
        ((sequence less?)
         (if (pair? sequence) (list-sorted? less? sequence) (vector-sorted? less? (as-vector sequence))))
        ((sequence less? key) (vector-sorted? less? (vector-map key (as-vector sequence))))))

    (define merge
      (case-lambda
        ((a b less?) (list-merge less? (list-copy a) (list-copy b)))
        ((a b less? key)
         (map cdr (list-merge (on-keys less?) (map (keyed-by key) a) (map (keyed-by key) b))))))

    (define merge!
      (case-lambda
        ((a b less?) (list-merge! less? a b))
        ((a b less? key)
         (define (keyed-pairs list)
           (reverse (walk-list (pair list) ((all '() (cons (cons (key (car pair)) pair) all))) all)))
         (do ((rest (reverse (list-merge (on-keys less?) (keyed-pairs a) (keyed-pairs b))) (cdr rest))
              (merged '() (begin (set-cdr! (cdar rest) merged) (cdar rest))))
             ((null? rest) merged)))))

    ;; Defines a procedure that gives `form`, in which `sorted` is a new vector of the elements.
    (define-syntax define-sort
      (syntax-rules ()
        ((_ (name sequence sorted) form)
         (define name
           (case-lambda
             ((sequence) (name sequence default<?))
             ((sequence less?) (let ((sorted (vector-sort less? (as-vector sequence)))) form))
             ((sequence less? key)
              (let* ((keyed (vector-map (keyed-by key) (as-vector sequence)))
                     (sorted (vector-map cdr (vector-sort (on-keys less?) keyed))))
                form)))))))

    (define-sort (sort sequence sorted)
      (cond ((vector? sequence) sorted)
            ((%string? sequence) (vector->string sorted))
            (else (vector->list sorted))))

    (define-sort (sort! sequence sorted)
      (cond ((vector? sequence) (vector-copy! sequence 0 sorted) sequence)
            ((%string? sequence) (string-copy! sequence 0 (vector->string sorted)) sequence)
            (else (do ((rest sequence (cdr rest))
                       (index 0 (%fx+ index 1)))
                      ((null? rest) sequence)
                    (set-car! rest (vector-ref sorted index))))))))
