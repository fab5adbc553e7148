;;; Taking the next items of generators.

(define-library (schemec generators next)
  (export with-next define-over-generators)
  (import (schemec syntax) (only (schemec lists) append))
  (begin
    ;; Gives `at-end` if `source` is exhausted, and otherwise runs the forms with its next item.
    (define-syntax with-next
      (syntax-rules ()
        ((_ (item source) at-end form ...)
         (let ((item (source))) (if (%eof? item) at-end (let () form ...))))))

    ;; Joins generators into one that gives a list of their next items, until any is exhausted.
    (define (in-step sources)
      (lambda ()
        (let recur ((rest sources))
          (if (%null? rest)
              '()
              (with-next (item (%car rest)) item
                (let ((others (recur (%cdr rest))))
                  (if (%eof? others) others (%cons item others))))))))

    ;; Defines a procedure of `f`, some arguments and one or more generators. Its forms are written
    ;; for one generator, and call `f` on an item and then on `last ...`.
    (define-syntax define-over-generators
      (syntax-rules ()
        ((_ (name f argument ... source) (last ...) form ...)
         (define name
           (case-lambda
             ((f argument ... source) form ...)
             ((f argument ... source . more)
              (unless (%procedure? f) (%fail "a procedure" f))
              (name (lambda (items last ...) (%apply f (with-last items last ...)))
                    argument ...
                    (in-step (%cons source more)))))))))

    (define-syntax with-last
      (syntax-rules ()
        ((_ items) items)
        ((_ items last) (append items (%cons last '())))))))
