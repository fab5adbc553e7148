;;; Queues that are lists.

(define-library (srfi 117)
  (export make-list-queue list-queue list-queue-copy list-queue-unfold list-queue-unfold-right
          list-queue? list-queue-empty? list-queue-front list-queue-back list-queue-list
          list-queue-first-last list-queue-add-front! list-queue-add-back!
          list-queue-remove-front! list-queue-remove-back! list-queue-remove-all!
          list-queue-set-list! list-queue-append list-queue-append! list-queue-concatenate
          list-queue-map list-queue-map! list-queue-for-each)
  (import (schemec syntax) (schemec arguments) (schemec lists) (schemec mapping))
  (begin
    ;; `first` and `last` are pairs of one list, or are both the empty list.
    (define-record-type list-queue
      (make-queue first last)
      list-queue?
      (first list-queue-list set-first!)
      (last last-pair set-last!))

    (define (check-queue queue)
      (unless (list-queue? queue) (%fail "a list-queue" queue)))

    (define (find-last list)
      (walk-list (pair list) ((last '() pair)) last))

    (define (check-ends first last)
      (if (more? first)
          (unless (pair? last) (%fail "the last pair of the list" last))
          (unless (null? last) (%fail "the empty list" last))))

    (define make-list-queue
      (case-lambda
        ((list) (make-queue list (find-last list)))
        ((list last) (check-ends list last) (make-queue list last))))

    (define (list-queue . elements) (make-list-queue elements))
    (define (list-queue-copy queue) (make-list-queue (list-copy (list-queue-list queue))))

    ;; Adds the elements of the seeds to `queue`, that of the last seed first.
    (define-syntax define-unfold
      (syntax-rules ()
        ((_ name add!)
         (define name
           (case-lambda
             ((stop? element successor seed) (name stop? element successor seed (make-queue '() '())))
             ((stop? element successor seed queue)
              (check-queue queue)
              (let loop ((seed seed) (results '()))
                (cond ((stop? seed) (for-each (lambda (x) (add! queue x)) results) queue)
                      (else (let ((result (element seed)))
                              (loop (successor seed) (cons result results))))))))))))

    (define-unfold list-queue-unfold list-queue-add-front!)
    (define-unfold list-queue-unfold-right list-queue-add-back!)

    (define (list-queue-empty? queue) (null? (list-queue-list queue)))

    (define-syntax end-pair
      (syntax-rules ()
        ((_ end queue)
         (let ((pair (end queue)))
           (if (pair? pair) pair (%fail "a queue that is not empty" queue))))))

    (define (list-queue-front queue) (car (end-pair list-queue-list queue)))
    (define (list-queue-back queue) (car (end-pair last-pair queue)))
    (define (list-queue-first-last queue) (%values (list-queue-list queue) (last-pair queue)))

    (define (list-queue-add-front! queue x)
      (let ((pair (cons x (list-queue-list queue))))
        (when (null? (cdr pair)) (set-last! queue pair))
        (set-first! queue pair)))

    (define (attach! queue first last)
      (let ((end (last-pair queue)))
        (if (pair? end) (set-cdr! end first) (set-first! queue first))
        (set-last! queue last)))

    (define (list-queue-add-back! queue x)
      (let ((pair (list x))) (attach! queue pair pair)))

    (define (list-queue-remove-front! queue)
      (let ((pair (end-pair list-queue-list queue)))
        (set-first! queue (cdr pair))
        (when (null? (cdr pair)) (set-last! queue '()))
        (car pair)))

    (define (list-queue-remove-back! queue)
      (let* ((last (end-pair last-pair queue))
             (list (list-queue-list queue))
             (before (walk-list (pair list) ((before '() pair)) ((%eq? pair last) before)
                                (%fail "a queue whose last pair is in its list" queue))))
        (if (pair? before) (set-cdr! before '()) (set-first! queue '()))
        (set-last! queue before)
        (car last)))

    (define (list-queue-remove-all! queue)
      (let ((list (list-queue-list queue)))
        (set-ends! queue '() '())
        list))

    (define (set-ends! queue first last)
      (set-first! queue first)
      (set-last! queue last))

    (define list-queue-set-list!
      (case-lambda
        ((queue list) (set-ends! queue list (find-last list)))
        ((queue list last) (check-ends list last) (set-ends! queue list last))))

    (define (extend-by! queue other)
      (unless (list-queue-empty? other) (attach! queue (list-queue-list other) (last-pair other))))

    (define (list-queue-concatenate queues)
      (let ((result (make-queue '() '())))
        (unless (list? queues) (%fail "a proper list" queues))
        (for-each (lambda (queue) (extend-by! result (list-queue-copy queue))) queues)
        result))

    (define (list-queue-append . queues) (list-queue-concatenate queues))

    ;; The result is the first queue. The others are emptied, so that none shares its pairs.
    (define list-queue-append!
      (case-lambda
        (() (make-queue '() '()))
        ((first . more)
         (check-queue first)
         (for-each (lambda (queue)
                     (when (%eq? queue first) (%fail "a queue other than the first" queue))
                     (extend-by! first queue)
                     (set-ends! queue '() '()))
                   more)
         first)))

    (define (list-queue-map f queue) (make-list-queue (map f (list-queue-list queue))))

    (define (list-queue-map! f queue)
      (do ((rest (list-queue-list queue) (cdr rest)))
          ((%not (more? rest)))
        (set-car! rest (f (car rest)))))

    (define (list-queue-for-each f queue) (for-each f (list-queue-list queue)))))
