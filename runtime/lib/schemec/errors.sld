;;; Raising and handling exceptions, and error objects.

(define-library (schemec errors)
  (export with-exception-handler raise raise-continuable guard
          error error-object? error-object-message error-object-irritants
          file-error? read-error? raise-file-error raise-read-error check-failed)
  (import (schemec syntax) (schemec dynamic))
  (begin
    ;; The `kind` of an error object is one of the symbols general, file and read. Its `origin`
    ;; stands for the place in the user's code where it was made.
    (define-record-type error-object
      (make-error-object kind message irritants origin)
      error-object?
      (kind error-object-kind)
      (message error-object-message)
      (irritants error-object-irritants)
      (origin error-object-origin))

    (define (of-kind? kind object)
      (and (error-object? object) (%eq? (error-object-kind object) kind)))

    (define (file-error? object) (of-kind? 'file object))
    (define (read-error? object) (of-kind? 'read object))

    (define (raise-error kind message irritants)
      (raise (make-error-object kind message irritants (%error-origin))))

    (define (error message . irritants) (raise-error 'general message irritants))
    (define (raise-file-error message . irritants) (raise-error 'file message irritants))
    (define (raise-read-error message . irritants) (raise-error 'read message irritants))

    ;; Compiled code calls this hook when a check fails. The values go into the message as text, so
    ;; that the analysis need not assume that a checked value reaches a handler.
    (define (check-failed expected found detail)
      (raise (make-error-object 'general (%failure-message expected found detail) '()
                                (%failure-origin))))

    (define (report-uncaught object)
      (if (error-object? object)
          (%uncaught-error (error-object-message object)
                           (error-object-irritants object)
                           (error-object-origin object)
                           (%not (of-kind? 'general object)))
          (%uncaught-object object)))

    (define (call-with-handlers handlers thunk)
      (let ((outer (current-handlers)))
        (set-handlers! handlers)
        (let ((results (thunk)))
          (set-handlers! outer)
          results)))

    (define (with-exception-handler handler thunk)
      (check-procedure handler)
      (call-with-handlers (%cons handler (current-handlers)) thunk))

    (define (raise-continuable object)
      (let ((handlers (current-handlers)))
        (when (%null? handlers) (report-uncaught object))
        (call-with-handlers (%cdr handlers) (lambda () ((%car handlers) object)))))

    (define (raise object)
      (let ((handlers (current-handlers)))
        (when (%null? handlers) (report-uncaught object))
        (set-handlers! (%cdr handlers))
        ((%car handlers) object)
        (raise-error 'general
                     "a handler returned from an exception that cannot be continued:"
                     (if (error-object? object)
                         (%cons (error-object-message object) (error-object-irritants object))
                         (%cons object '())))))

    ;; `select` gives the thunk of the clause that takes an object, or #f. It runs in the dynamic
    ;; environment of the guard but on top of the frames of the raise, which therefore need not be
    ;; captured in order to raise again.
    (define call-guarded
      (%tail-calling
       (lambda (body select)
         ((%call-with-continuation
           (lambda (frames)
             (let ((guard-wind (current-wind))
                   (outer (current-handlers)))
               (define (handler object)
                 (let ((raise-wind (current-wind)))
                   (enter-environment! guard-wind outer)
                   (let ((consequent (select object)))
                     (when consequent (%throw frames consequent))
                     (enter-environment! raise-wind outer)
                     (raise-continuable object))))
               (let ((results (call-with-handlers (%cons handler outer) body)))
                 (lambda () results)))))))))

    (define-syntax select-clause
      (syntax-rules (else =>)
        ((_) #f)
        ((_ (else form more ...)) (lambda () form more ...))
        ((_ (test => receiver) . clauses)
         (let ((value test))
           (if value (lambda () (receiver value)) (select-clause . clauses))))
        ((_ (test) . clauses) (select-clause (test => (lambda (value) value)) . clauses))
        ((_ (test form ...) . clauses)
         (if test (lambda () form ...) (select-clause . clauses)))))

    (define-syntax guard
      (syntax-rules ()
        ((_ (variable clause ...) form more ...)
         (call-guarded (lambda () form more ...)
                       (lambda (variable) (select-clause clause ...))))))))
