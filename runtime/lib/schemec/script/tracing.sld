;;; Chez Scheme's tracing of calls and their results.

(define-library (schemec script tracing)
  (export trace untrace trace-lambda trace-case-lambda trace-define trace-let trace-do)
  (import (schemec syntax) (schemec control) (schemec lists) (schemec output) (schemec parameters)
          (schemec format buffers) (schemec format pretty) (schemec script printer))
  (begin
    (define depth -1)
    (define current-depth (parameter-for depth values))

    ;; This is the continuation of the innermost traced call. A call that has the same one is a tail
    ;; call, which is shown at the same depth and has no result of its own.
    (define innermost #f)
    (define current-innermost (parameter-for innermost values))

    (define deepest-with-bars 9)

    (define (print-at-depth items)
      (let ((buffer (make-buffer)))
        (do ((column 0 (%fx+ column 1)))
            ((%fx< (if (%fx< deepest-with-bars depth) 6 depth) column))
          (add-char! buffer (if (%eq? (%fx-and column 1) 0) #\| #\space)))
        (when (%fx< deepest-with-bars depth)
          (add-char! buffer #\[)
          (add-written! buffer depth)
          (add-char! buffer #\]))
        (do ((indent (buffer-length buffer)) (rest items (%cdr rest)))
            ((%null? rest) (when (%null? items) (add-char! buffer #\newline)))
          (unless (%eq? rest items) (add-repeated! buffer #\space indent))
          (add-pretty! buffer (%car rest) add-for-reader! #t))
        (write-string (buffer->string buffer))))

    (define call-traced
      (%tail-calling
       (lambda (name procedure arguments)
         (define (enter)
           (print-at-depth (list (%cons name arguments)))
           (apply procedure arguments))
         (%call-with-continuation
          (lambda (frames)
            (if (%eq? frames innermost)
                (enter)
                (parameterize ((current-depth (%fx+ depth 1)) (current-innermost #f))
                  (let-values ((results (%call-with-continuation
                                         (lambda (frames) (set! innermost frames) (enter)))))
                    (print-at-depth results)
                    (apply values results)))))))))

    (define (traced name procedure) (lambda arguments (call-traced name procedure arguments)))

    ;; Each entry pairs a procedure that `trace` made with the original.
    (define originals '())

    (define (start-tracing name procedure)
      (%check (%procedure? procedure) "a procedure")
      (if (assq procedure originals)
          procedure
          (let ((tracer (traced name procedure)))
            (set! originals (%cons (%cons tracer procedure) originals))
            tracer)))

    (define (stop-tracing procedure) (cond ((assq procedure originals) => cdr) (else procedure)))

    (define-syntax trace
      (syntax-rules ()
        ((_ name ...) (begin (set! name (start-tracing 'name name)) ... '(name ...)))))

    (define-syntax untrace
      (syntax-rules ()
        ((_ name more ...)
         (begin (set! name (stop-tracing name)) (set! more (stop-tracing more)) ... '(name more ...)))))

    (define-syntax trace-lambda
      (syntax-rules ()
        ((_ name formals form . forms) (traced 'name (lambda formals form . forms)))))

    (define-syntax trace-case-lambda
      (syntax-rules ()
        ((_ name clause ...) (traced 'name (case-lambda clause ...)))))

    (define-syntax trace-do
      (syntax-rules ()
        ((_ ((name value step ...) ...) (test result ...) form ...)
         (let ((name value) ...)
           (define again
             (trace-lambda do (name ...)
               (if test
                   (begin (if #f #f) result ...)
                   (begin form ... (again (begin name step ...) ...)))))
           (again name ...)))))

    (define-syntax trace-define
      (syntax-rules ()
        ((_ (name . formals) form . forms) (define name (trace-lambda name formals form . forms)))
        ((_ name expression) (define name (traced 'name expression)))))

    (define-syntax trace-let
      (syntax-rules ()
        ((_ label ((name value) ...) form . forms)
         ((letrec ((label (trace-lambda label (name ...) form . forms))) label) value ...))))))
