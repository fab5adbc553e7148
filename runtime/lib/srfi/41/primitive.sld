;;; The primitive streams of SRFI 41.

(define-library (srfi 41 primitive)
  (export stream-null stream-cons stream? stream-null? stream-pair? stream-car stream-cdr
          stream-lambda)
  (import (schemec syntax) (schemec promises))
  (begin
    ;; The promise gives the empty list, or a pair of the element's promise and a stream.
    (define-record-type stream
      (make-stream promise)
      stream?
      (promise stream-promise))

    (define stream-null (make-stream (make-promise '())))

    (define-syntax lazy-stream
      (syntax-rules ()
        ((_ expression) (make-stream (delay-force (stream-promise expression))))))

    (define (pair-stream first rest) (make-stream (make-promise (%cons first rest))))

    (define-syntax stream-cons
      (syntax-rules ()
        ((_ first rest) (pair-stream (delay first) (lazy-stream rest)))))

    (define-syntax stream-lambda
      (syntax-rules ()
        ((_ formals form . forms) (lambda formals (lazy-stream (let () form . forms))))))

    (define (stream-null? x) (and (stream? x) (%null? (force (stream-promise x)))))
    (define (stream-pair? x) (and (stream? x) (%pair? (force (stream-promise x)))))

    (define (first-pair stream)
      (let ((pair (force (stream-promise stream))))
        (if (%pair? pair) pair (%fail "a stream that is not empty" stream-null))))

    (define (stream-car stream) (force (%car (first-pair stream))))
    (define (stream-cdr stream) (%cdr (first-pair stream)))))
