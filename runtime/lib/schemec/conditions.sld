;;; R6RS's conditions. Every error object is a compound condition, whose components are made when
;;; they are asked for, and every condition is an error object.

(define-library (schemec conditions)
  (export (rename announced-root &condition) condition simple-conditions condition?
          condition-predicate condition-accessor define-condition-type
          &message make-message-condition message-condition? condition-message &warning make-warning
          warning? &serious make-serious-condition serious-condition? &error make-error error?
          &violation make-violation violation? &assertion make-assertion-violation
          assertion-violation? &irritants make-irritants-condition irritants-condition?
          condition-irritants &who make-who-condition who-condition? condition-who &non-continuable
          make-non-continuable-violation non-continuable-violation? &implementation-restriction
          make-implementation-restriction-violation implementation-restriction-violation? &lexical
          make-lexical-violation lexical-violation? &syntax make-syntax-violation syntax-violation?
          syntax-violation-form syntax-violation-subform &undefined make-undefined-violation
          undefined-violation?
          &i/o make-i/o-error i/o-error? &i/o-read make-i/o-read-error i/o-read-error? &i/o-write
          make-i/o-write-error i/o-write-error? &i/o-filename make-i/o-filename-error
          i/o-filename-error? i/o-error-filename &i/o-file-protection make-i/o-file-protection-error
          i/o-file-protection-error? &i/o-file-is-read-only make-i/o-file-is-read-only-error
          i/o-file-is-read-only-error? &i/o-file-already-exists make-i/o-file-already-exists-error
          i/o-file-already-exists-error? &i/o-file-does-not-exist make-i/o-file-does-not-exist-error
          i/o-file-does-not-exist-error?)
  (import (except (schemec syntax) define-record-type) (rnrs records syntactic)
          (only (schemec errors) make-error-object plain-error? error-kind error-who
                error-object-message error-object-irritants describe-raised set-condition-hooks!)
          (only (schemec lists) append list) (schemec conditions messages))
  (begin
    (define-record-type (&condition make-bare-condition simple?))

    (define-record-type (compound-condition make-compound compound?)
      (fields (immutable components compound-components))
      (sealed #t)
      (opaque #t))

    (define (condition? object)
      (or (simple? object) (compound? object) (plain-error? object)))

    (define (components object)
      (cond ((simple? object) (list object))
            ((compound? object) (compound-components object))
            ((plain-error? object) (error-components object))
            (else '())))

    (define (simple-conditions object)
      (unless (condition? object) (%fail "a condition" object))
      (append (components object) '()))

    (define (condition . conditions)
      (let ((all (let gather ((rest conditions))
                   (if (%null? rest)
                       '()
                       (append (simple-conditions (%car rest)) (gather (%cdr rest)))))))
        (if (and (%pair? all) (%null? (%cdr all))) (%car all) (make-compound all))))

    (define (find-component wanted? object)
      (let search ((rest (components object)))
        (and (%pair? rest) (if (wanted? (%car rest)) (%car rest) (search (%cdr rest))))))

    (define (instance-test type)
      (%check (%record-type? type) "a record-type descriptor")
      (let climb ((ancestor type))
        (cond ((%not ancestor) (%fail "a subtype of &condition" type))
              ((%not (%eq? ancestor (record-type-descriptor &condition)))
               (climb (%record-type-parent ancestor)))))
      (lambda (object) (%instance? object type)))

    (define (condition-predicate type)
      (let ((wanted? (instance-test type)))
        (lambda (object) (and (find-component wanted? object) #t))))

    (define (condition-accessor type accessor)
      (let ((wanted? (instance-test type)))
        (%check (%procedure? accessor) "a procedure")
        (lambda (object)
          (accessor (or (find-component wanted? object)
                        (%fail "a condition with a component of ~a" object type))))))

    (define-syntax define-condition-type
      (syntax-rules ()
        ((_ name supertype constructor predicate (field accessor) ...)
         (with-own-accessors ((field accessor) ...) () (name supertype constructor predicate)))))

    ;; An object without the component goes to the record's own accessor, which reports it.
    (define-syntax with-own-accessors
      (syntax-rules ()
        ((_ ((field accessor) . rest) (done ...) names)
         (with-own-accessors rest (done ... (field accessor own-accessor)) names))
        ((_ () ((field accessor own-accessor) ...) (name supertype constructor predicate))
         (begin
           (define-record-type (name constructor own?)
             (parent supertype)
             (fields (immutable field own-accessor) ...))
           (define (predicate object) (and (find-component own? object) #t))
           (define accessor
             (%open-coded (lambda (object) (own-accessor (or (find-component own? object) object)))))
           ...))))

    (define (error-components error)
      (let ((kind (error-kind error))
            (message (error-object-message error))
            (irritants (error-object-irritants error)))
        (define (described who message irritants . types)
          (append types
                  (if who (list (make-who-condition who)) '())
                  (list (make-message-condition message) (make-irritants-condition irritants))))
        (define (raised-as type) (described (error-who error) message irritants type))
        (define (failed-as type) (described (blamed-name message) (without-blame message) '() type))
        (case kind
          ((general) (if (names-who? message irritants)
                         (described message (%car irritants) (%cdr irritants) (make-error))
                         (raised-as (make-error))))
          ((assertion) (raised-as (make-assertion-violation)))
          ((restriction) (raised-as (make-implementation-restriction-violation)))
          ((non-continuable) (raised-as (make-non-continuable-violation)))
          ((file) (described #f message irritants (file-condition message)))
          ((read) (described #f message irritants (make-lexical-violation) (make-i/o-read-error)))
          ((syntax) (described (error-who error) message '() (syntax-condition irritants)))
          ((unbound) (failed-as (make-undefined-violation)))
          (else (failed-as (if (restriction-phrase? kind)
                               (make-implementation-restriction-violation)
                               (make-assertion-violation)))))))

    (define (syntax-condition forms)
      (make-syntax-violation (and (%pair? forms) (%car forms))
                             (and (%pair? forms) (%pair? (%cdr forms)) (%car (%cdr forms)))))

    (define (file-condition message)
      (case (failed-action message)
        ((read) (make-i/o-read-error))
        ((write) (make-i/o-write-error))
        (else (let ((name (failed-file message)))
                (case (and name (or (failure-reason message) 'other))
                  ((does-not-exist) (make-i/o-file-does-not-exist-error name))
                  ((already-exists) (make-i/o-file-already-exists-error name))
                  ((read-only) (make-i/o-file-is-read-only-error name))
                  ((protection) (make-i/o-file-protection-error name))
                  ((other) (make-i/o-filename-error name))
                  (else (make-i/o-error)))))))

    ;; A report shows the components that say more than who, what and with what, as further irritants.
    (define (as-error-object object for-report?)
      (if (or (simple? object) (compound? object))
          (let ((irritants (if (irritants-condition? object) (condition-irritants object) '())))
            (make-error-object
             (cond ((or (lexical-violation? object) (i/o-read-error? object)) 'read)
                   ((i/o-error? object) 'file)
                   (else 'general))
             (and (who-condition? object) (shown-who (condition-who object)))
             (cond ((message-condition? object) (condition-message object))
                   (for-report? "uncaught condition:")
                   (else ""))
             (if for-report? (then-details irritants object) irritants)
             (%error-origin)))
          object))

    ;; The runtime takes #t for a request to find the name itself.
    (define (shown-who who)
      (if (%eq? who #t) "#t" who))

    ;; The irritants may be anything, so this takes only as many as a report shows.
    (define (then-details irritants object)
      (let copy ((irritants irritants) (room 20))
        (cond ((and (%pair? irritants) (%fx< 0 room))
               (%cons (%car irritants) (copy (%cdr irritants) (%fx- room 1))))
              ((%null? irritants) (details (components object) (message-condition? object)))
              (else (%cons irritants (copy '() 0))))))

    (define (details components has-message?)
      (define-syntax exactly?
        (syntax-rules ()
          ((_ type ...) (or (%record? (%car components) (record-type-descriptor type)) ...))))
      (cond ((%null? components) '())
            ((or (exactly? &who &message &irritants) (and has-message? (exactly? &error &assertion &warning)))
             (details (%cdr components) has-message?))
            (else (%cons (%car components) (details (%cdr components) has-message?)))))

    ;; R6RS's first handler returns from a condition that is not serious. A warning that cannot be
    ;; written is no reason to stop.
    (define (warn-unless-serious object)
      (and (or (simple? object) (compound? object))
           (%not (serious-condition? object))
           (let ((port (%open-standard-stream 2)))
             (define (say text) (%write-string text port 0 (%string-length text)))
             (say "warning: ")
             (say (describe-raised object))
             (say "\n")
             (%flush-port port)
             #t)))

    ;; Every condition type descends from this definition, so the hooks are installed just in the
    ;; programs that can have a condition.
    (define announced-root
      (begin (set-condition-hooks! as-error-object warn-unless-serious) &condition))

    (define-syntax define-condition-types
      (syntax-rules ()
        ((_ definition ...) (begin (define-condition-type . definition) ...))))

    (define-condition-types
      (&message announced-root make-message-condition message-condition?
       (message condition-message))
      (&warning announced-root make-warning warning?)
      (&serious announced-root make-serious-condition serious-condition?)
      (&error &serious make-error error?)
      (&violation &serious make-violation violation?)
      (&assertion &violation make-assertion-violation assertion-violation?)
      (&irritants announced-root make-irritants-condition irritants-condition?
       (irritants condition-irritants))
      (&who announced-root make-who-condition who-condition? (who condition-who))
      (&non-continuable &violation make-non-continuable-violation non-continuable-violation?)
      (&implementation-restriction &violation make-implementation-restriction-violation
       implementation-restriction-violation?)
      (&lexical &violation make-lexical-violation lexical-violation?)
      (&syntax &violation make-syntax-violation syntax-violation? (form syntax-violation-form)
       (subform syntax-violation-subform))
      (&undefined &violation make-undefined-violation undefined-violation?)
      (&i/o &error make-i/o-error i/o-error?)
      (&i/o-read &i/o make-i/o-read-error i/o-read-error?)
      (&i/o-write &i/o make-i/o-write-error i/o-write-error?)
      (&i/o-filename &i/o make-i/o-filename-error i/o-filename-error? (filename i/o-error-filename))
      (&i/o-file-protection &i/o-filename make-i/o-file-protection-error i/o-file-protection-error?)
      (&i/o-file-is-read-only &i/o-file-protection make-i/o-file-is-read-only-error
       i/o-file-is-read-only-error?)
      (&i/o-file-already-exists &i/o-filename make-i/o-file-already-exists-error
       i/o-file-already-exists-error?)
      (&i/o-file-does-not-exist &i/o-filename make-i/o-file-does-not-exist-error
       i/o-file-does-not-exist-error?))))
