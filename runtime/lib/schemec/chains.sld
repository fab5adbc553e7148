;;; What is common to the types that are like lists: lazy, immutable and random-access ones.

(define-library (schemec chains)
  (export define-over-chains define-compositions converted-literal)
  (import (schemec syntax) (schemec lists) (only (schemec mapping) map))
  (begin
    ;; Defines a procedure of `f`, some arguments and one or more chains, which are taken apart by
    ;; `has-more?`, `first` and `rest`. Its forms are those of `define-over-lists`.
    (define-syntax define-over-chains
      (syntax-rules ()
        ((_ (has-more? first rest) (name f argument ...) (start going? next call call-on-pairs)
            form ...)
         (define name
           (case-lambda
             ((f argument ... start)
              (let-syntax ((going? (syntax-rules () ((_ p) (has-more? p))))
                           (next (syntax-rules () ((_ p) (rest p))))
                           (call (syntax-rules () ((_ p . last) (f (first p) . last))))
                           (call-on-pairs (syntax-rules () ((_ p . last) (f p . last)))))
                form ...))
             ((f argument ... chain . more)
              (let ((start (cons chain more)))
                (let-syntax ((going? (syntax-rules () ((_ p) (all? (lambda (x) (has-more? x)) p))))
                             (next (syntax-rules () ((_ p) (map (lambda (x) (rest x)) p))))
                             (call (syntax-rules ()
                                     ((_ p . last) (call-with f (map (lambda (x) (first x)) p) . last))))
                             (call-on-pairs (syntax-rules () ((_ p . last) (call-with f p . last)))))
                  form ...))))))))

    ;; Every chain is tested, so that one of the wrong type is refused even beside an empty one.
    (define (all? has-more? chains)
      (do ((chains chains (cdr chains))
           (so-far #t (and (has-more? (car chains)) so-far)))
          ((null? chains) so-far)))

    (define-syntax call-with
      (syntax-rules ()
        ((_ f arguments) (%apply f arguments))
        ((_ f arguments last) (%apply f (append arguments (list last))))))

    ;; Defines each `name` as `outer` of `inner` of its argument.
    (define-syntax define-compositions
      (syntax-rules ()
        ((_ (name outer inner) ...) (begin (define (name x) (outer (inner x))) ...))))

    ;; `cell` is the literal (#f . datum). It remembers what `convert` makes of the datum, so that
    ;; each evaluation of a quotation gives the same object.
    (define (converted-literal cell convert)
      (unless (car cell) (set-car! cell (convert (cdr cell))))
      (car cell))))
