;;; scheme --script chez.ss PROGRAM OUTPUT
;;; Compiles an R7RS benchmark for Chez Scheme, as one scope, at its highest safe level.

;; What the benchmarks use of R7RS that Chez lacks or spells otherwise.
(define r7rs
  '((define (exact-integer? x) (or (fixnum? x) (bignum? x)))
    (define (square x) (* x x))
    (define (write-string text . port) (apply display text port))
    (define (error message . irritants) (apply assertion-violation #f message irritants))
    (define-syntax define-record-type
      (lambda (form)
        (syntax-case form ()
          ((_ type (make argument ...) predicate (field accessor ...) ...)
           (with-syntax (((mutability ...) (map (lambda (accessors)
                                                  (if (null? (cdr accessors))
                                                      #'immutable
                                                      #'mutable))
                                                #'((accessor ...) ...))))
             #'(r6rs:define-record-type (type make predicate)
                 (nongenerative)
                 (sealed #t)
                 (fields (mutability field accessor ...) ...)
                 (protocol (lambda (new)
                             (let ((field #f) ...)
                               (lambda (argument ...) (new field ...)))))))))))))

(define (headed-by? keywords form)
  (and (pair? form) (memq (car form) keywords)))

;; The forms of a file, with its includes in place and without its imports.
(define (read-forms path)
  (call-with-input-file path
    (lambda (port)
      (let next ((form (read port)))
        (cond ((eof-object? form) '())
              ((headed-by? '(import) form) (next (read port)))
              ((headed-by? '(include) form)
               (let ((included (read-forms (format "~a/~a" (path-parent path) (cadr form)))))
                 (append included (next (read port)))))
              (else (cons form (next (read port)))))))))

;; A body has its definitions first, so each expression becomes one.
(define (as-definitions forms)
  (let* ((macros (map cadr (filter (lambda (form) (headed-by? '(define-syntax) form)) forms)))
         (keywords (append '(define define-values define-syntax define-record-type) macros)))
    (map (lambda (form)
           (if (headed-by? keywords form) form `(define ,(gensym) (begin ,form #f))))
         forms)))

(let-values (((program output) (apply values (command-line-arguments))))
  (optimize-level 2)
  (generate-inspector-information #f)
  (compile-to-file `((let ()
                       (import (prefix (only (rnrs) define-record-type) r6rs:))
                       ,@r7rs
                       (let () ,@(as-definitions (read-forms program)) (void))))
                   output))
