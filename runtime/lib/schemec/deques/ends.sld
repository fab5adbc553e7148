;;; The representation of immutable deques, and the operations at their ends.
;;;
;;; This is the banker's deque of Okasaki's Purely Functional Data Structures. Its halves are lazy,
;;; so the work of balancing them is done once, however many versions share it.

(define-library (schemec deques ends)
  (export ideque? ideque-empty? ideque-length ideque-front ideque-back ideque-add-front
          ideque-add-back ideque-remove-front ideque-remove-back ideque-reverse ideque-ref
          list->ideque ideque->list ideque->generator walk-deque)
  (import (schemec syntax) (schemec arguments) (schemec lists))
  (begin
    ;; Each half is a stream from its end inwards: a list in which a cdr may be a thunk that gives
    ;; the rest. Neither has more than three times the elements of the other, and one.
    (define-record-type ideque
      (make-deque front front-size back back-size)
      ideque?
      (front deque-front)
      (front-size deque-front-size)
      (back deque-back)
      (back-size deque-back-size))

    (define (stream-rest stream)
      (let ((rest (cdr stream)))
        (if (%procedure? rest) (%cold (force-rest! stream rest)) rest)))

    (define (force-rest! stream thunk)
      (let ((rest (thunk)))
        (set-cdr! stream rest)
        rest))

    ;; Copies the first `count` elements of `stream`, 16 at a time, onto what `tail` gives.
    (define (lazy-copy stream count tail)
      (if (%eq? count 0)
          (tail)
          (let ((left (%fx- count 1)))
            (cons (car stream)
                  (if (%eq? (%fx-and count 15) 0)
                      (lambda () (lazy-copy (stream-rest stream) left tail))
                      (lazy-copy (stream-rest stream) left tail))))))

    (define (stream-drop stream count)
      (if (%eq? count 0) stream (stream-drop (stream-rest stream) (%fx- count 1))))

    (define (stream->reversed-list stream)
      (do ((rest stream (stream-rest rest))
           (result '() (cons (car rest) result)))
          ((null? rest) result)))

    ;; Moves the inner elements of a long front to the back.
    (define (rotate front front-size back back-size)
      (let* ((size (%fx+ front-size back-size))
             (kept (%fx-shift-right size 1)))
        (make-deque (lazy-copy front kept (lambda () '()))
                    kept
                    (lazy-copy back back-size
                               (lambda () (stream->reversed-list (stream-drop front kept))))
                    (%fx- size kept))))

    (define (balanced front front-size back back-size)
      (cond ((%fx< (%fx+ (%fx* back-size 3) 1) front-size) (rotate front front-size back back-size))
            ((%fx< (%fx+ (%fx* front-size 3) 1) back-size)
             (ideque-reverse (rotate back back-size front front-size)))
            (else (make-deque front front-size back back-size))))

    (define (ideque-reverse deque)
      (make-deque (deque-back deque) (deque-back-size deque)
                  (deque-front deque) (deque-front-size deque)))

    (define (ideque-length deque) (%fx+ (deque-front-size deque) (deque-back-size deque)))
    (define (ideque-empty? deque) (%eq? (ideque-length deque) 0))

    ;; Defines the operations at the end of the half `near`. If that half is empty, the other has at
    ;; most one element. (join near near-size far far-size) makes a deque.
    (define-syntax define-end
      (syntax-rules ()
        ((_ (peek add remove) (near near-size far far-size) join)
         (begin
           (define (peek deque)
             (cond ((pair? (near deque)) (car (near deque)))
                   ((pair? (far deque)) (car (far deque)))
                   (else (%fail "a deque that is not empty" deque))))
           (define (add deque x)
             (join (cons x (near deque)) (%fx+ (near-size deque) 1) (far deque) (far-size deque)))
           (define (remove deque)
             (cond ((pair? (near deque))
                    (join (stream-rest (near deque)) (%fx- (near-size deque) 1)
                          (far deque) (far-size deque)))
                   ((pair? (far deque)) (make-deque '() 0 '() 0))
                   (else (%fail "a deque that is not empty" deque))))))))

    (define (balanced-from-back back back-size front front-size)
      (balanced front front-size back back-size))

    (define-end (ideque-front ideque-add-front ideque-remove-front)
      (deque-front deque-front-size deque-back deque-back-size) balanced)

    (define-end (ideque-back ideque-add-back ideque-remove-back)
      (deque-back deque-back-size deque-front deque-front-size) balanced-from-back)

    (define (ideque-ref deque index)
      (let ((size (ideque-length deque)))
        (unless (%fx-below? index size) (%fail "an index below ~a" index size))
        (car (if (%fx< index (deque-front-size deque))
                 (stream-drop (deque-front deque) index)
                 (stream-drop (deque-back deque) (%fx- (%fx- size 1) index))))))

    ;; The front is copied at once, since the list may change later.
    (define (list->ideque list)
      (let* ((size (length list))
             (half (%fx-shift-right size 1))
             (head (cons #f '())))
        (do ((left half (%fx- left 1))
             (rest list (cdr rest))
             (last head (extend! last (car rest) '())))
            ((%eq? left 0) (make-deque (cdr head) half (reverse rest) (%fx- size half))))))

    (define (ideque->list deque)
      (let ((tail (stream->reversed-list (deque-back deque)))
            (head (cons #f '())))
        (set-cdr! head tail)
        (do ((rest (deque-front deque) (stream-rest rest))
             (last head (extend! last (car rest) tail)))
            ((null? rest) (cdr head)))))

    ;; Runs the forms with `x` bound to the first element. They go on to the next element, with new
    ;; values of the variables, by (continue value ...). `at-end` follows the last element.
    (define-syntax walk-deque
      (syntax-rules ()
        ((_ (x deque continue) ((variable initial) ...) at-end form ...)
         (let ((whole deque))
           (let loop ((rest (deque-front whole)) (back (deque-back whole)) (variable initial) ...)
             (cond ((pair? rest)
                    (let ((x (car rest))
                          (continue (lambda (variable ...) (loop (stream-rest rest) back variable ...))))
                      form ...))
                   ((pair? back) (loop (stream->reversed-list back) '() variable ...))
                   (else at-end)))))))

    (define (ideque->generator deque)
      (let ((rest (deque-front deque)) (back (deque-back deque)))
        (lambda ()
          (when (null? rest)
            (set! rest (stream->reversed-list back))
            (set! back '()))
          (if (null? rest)
              (%eof)
              (let ((x (car rest))) (set! rest (stream-rest rest)) x)))))))
