;;; Raising and handling exceptions, and error objects.

(define-library (schemec errors)
  (export with-exception-handler raise raise-continuable guard
          error error-object? error-object-message error-object-irritants
          file-error? read-error? raise-file-error raise-read-error raise-syntax-error check-failed
          describe-raised raise-error make-error-object plain-error? error-kind error-who
          set-condition-hooks!)
  (import (schemec syntax) (schemec dynamic))
  (begin
    ;; The `kind` of an error object is one of the symbols general, file, read, syntax, assertion,
    ;; restriction and non-continuable, or else the phrase of a failed check. `who` is whom a report
    ;; blames: a name, #f for nobody, or #t for the procedure that the user called. The `origin` stands
    ;; for the place in the user's code where the object was made.
    (define-record-type error-object
      (make-error-object kind who message irritants origin)
      plain-error?
      (kind error-kind)
      (who error-who)
      (message message)
      (irritants irritants)
      (origin origin))

    ;; `(condition-view object for-report?)` gives the error object that stands for a condition, and
    ;; leaves any other object as it is. Only a program that uses conditions installs it.
    (define condition-view #f)

    ;; `(excuse object)` says whether the program goes on, though no handler takes `object`.
    (define excuse #f)

    (define (set-condition-hooks! view excuser)
      (set! condition-view view)
      (set! excuse excuser))

    (define-syntax viewed
      (syntax-rules ()
        ((_ object for-report?)
         (%if-assigned condition-view
                       (if condition-view (condition-view object for-report?) object)
                       object))))

    (define error-object? (%open-coded (lambda (object) (plain-error? (viewed object #f)))))
    (define error-object-message (%open-coded (lambda (error) (message (viewed error #f)))))
    (define error-object-irritants (%open-coded (lambda (error) (irritants (viewed error #f)))))

    (define (of-kind? kind object)
      (let ((error (viewed object #f)))
        (and (plain-error? error) (%eq? (error-kind error) kind))))

    (define (file-error? object) (of-kind? 'file object))
    (define (read-error? object) (of-kind? 'read object))

    (define (raise-error kind who message irritants)
      (raise (make-error-object kind who message irritants (%error-origin))))

    (define (error message . irritants) (raise-error 'general #f message irritants))
    (define (raise-file-error message . irritants) (raise-error 'file #t message irritants))
    (define (raise-read-error message . irritants) (raise-error 'read #t message irritants))

    ;; The irritants are the form and the subform, as far as they are known.
    (define (raise-syntax-error message . forms) (raise-error 'syntax #f message forms))

    ;; Compiled code calls this hook when a check fails. The values go into the message as text, so
    ;; that the analysis need not assume that a checked value reaches a handler. It cannot tell the
    ;; phrase from those values, so the phrase is copied, and only if conditions will need it.
    (define (check-failed expected found detail)
      (raise (make-error-object
              (%if-assigned condition-view (%string->symbol (%symbol->string expected)) 'general)
              #f (%failure-message expected found detail) '() (%failure-origin))))

    (define-syntax with-report
      (syntax-rules ()
        ((_ object %of-error %of-other)
         (let ((error (viewed object #t)))
           (if (plain-error? error)
               (%of-error (message error) (irritants error) (origin error) (error-who error))
               (%of-other object))))))

    (define (report-uncaught object) (with-report object %uncaught-error %uncaught-object))

    ;; The first line of the report that `object` would get if it were raised and not caught.
    (define (describe-raised object) (with-report object %error-text %raised-text))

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
        (if (%null? handlers)
            (%if-assigned excuse
                          (unless (and excuse (excuse object)) (report-uncaught object))
                          (report-uncaught object))
            (call-with-handlers (%cdr handlers) (lambda () ((%car handlers) object))))))

    (define (raise object)
      (let ((handlers (current-handlers)))
        (when (%null? handlers) (report-uncaught object))
        (set-handlers! (%cdr handlers))
        ((%car handlers) object)
        (raise-error 'non-continuable #f
                     "a handler returned from an exception that cannot be continued:"
                     (let ((error (viewed object #t)))
                       (if (plain-error? error)
                           (%cons (message error) (irritants error))
                           (%cons object '()))))))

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
