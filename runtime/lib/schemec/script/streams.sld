;;; The streams of SICP and MIT Scheme: the empty list, or a pair whose cdr is a promise.

(define-library (schemec script streams)
  (export cons-stream the-empty-stream stream-pair? stream-null? stream-car stream-cdr
          stream list->stream stream->list stream-head stream-tail stream-ref
          stream-map stream-filter stream-for-each stream-append)
  (import (schemec syntax) (schemec arguments) (schemec control) (schemec lists) (schemec mapping)
          (schemec promises))
  (begin
    (define-syntax cons-stream
      (syntax-rules ()
        ((_ first rest) (cons first (delay rest)))))

    (define the-empty-stream '())

    (define (stream-pair? x) (and (%pair? x) (promise? (%cdr x))))
    (define (stream-null? x) (%null? x))

    (define (checked x) (if (stream-pair? x) x (%fail "a stream that is not empty" x)))

    (define (stream-car items) (%car (checked items)))
    (define (stream-cdr items) (force (%cdr (checked items))))

    (define (list->stream items)
      (if (more? items) (cons-stream (%car items) (list->stream (%cdr items))) '()))

    (define (stream . items) (list->stream items))

    ;; The rest after the last element wanted is not forced, since it may never come.
    (define (first-elements items count)
      (let next ((items items) (count count) (taken '()))
        (cond ((or (%null? items) (%eq? count 0)) (reverse taken))
              ((%eq? count 1) (reverse (%cons (stream-car items) taken)))
              (else (next (stream-cdr items) (and count (%fx- count 1))
                          (%cons (stream-car items) taken))))))

    (define stream->list
      (case-lambda
        ((items) (first-elements items #f))
        ((items count) (check-count count) (first-elements items count))))

    (define (stream-head items count)
      (let ((elements (stream->list items count)))
        (if (%eq? (length elements) count)
            (list->stream elements)
            (%fail "a count of at most ~a" count (length elements)))))

    (define (stream-tail items count)
      (check-count count)
      (do ((items items (stream-cdr items)) (count count (%fx- count 1)))
          ((%eq? count 0) items)))

    (define (stream-ref items index) (stream-car (stream-tail items index)))

    (define stream-map
      (case-lambda
        ((f items)
         (if (%null? items) '() (cons-stream (f (stream-car items)) (stream-map f (stream-cdr items)))))
        ((f items . more)
         (let next ((streams (%cons items more)))
           (if (memq '() streams)
               '()
               (cons-stream (apply f (map stream-car streams)) (next (map stream-cdr streams))))))))

    (define (stream-filter keep? items)
      (cond ((%null? items) '())
            ((keep? (stream-car items))
             (cons-stream (stream-car items) (stream-filter keep? (stream-cdr items))))
            (else (stream-filter keep? (stream-cdr items)))))

    (define (stream-for-each visit items . more)
      (do ((streams (%cons items more) (map stream-cdr streams)))
          ((memq '() streams))
        (apply visit (map stream-car streams))))

    (define (stream-append . streams)
      (let next ((first '()) (others streams))
        (cond ((%null? others) first)
              ((%null? first) (next (%car others) (%cdr others)))
              (else (cons-stream (stream-car first) (next (stream-cdr first) others))))))))
