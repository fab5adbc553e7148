;;; Record types and constructors that are made at run time, for the procedural layer of R6RS, for
;;; evaluated code, and for the definitions that the compiler cannot trace.

(define-library (schemec records)
  (export make-record-type make-record-constructor-descriptor descriptor-type record-constructor
          check-record-type own-size instance? field-ref field-set! with-layout)
  (import (schemec syntax) (only (schemec lists) append length list-tail))
  (begin
    (define-syntax check-record-type
      (syntax-rules ()
        ((_ type) (%check (%record-type? type) "a record-type descriptor"))))

    ;; Binds what is known of a type. Its `fields` are a vector #(name mutable? ...).
    (define-syntax with-layout
      (syntax-rules ()
        ((_ type (name fields uid sealed? opaque?) result)
         (let ((layout (begin (check-record-type type) (%record-type-layout type))))
           (let ((name (%vector-ref layout 0))
                 (fields (%vector-ref layout 1))
                 (uid (%vector-ref layout 2))
                 (sealed? (%vector-ref layout 3))
                 (opaque? (%vector-ref layout 4)))
             result)))))

    (define most-fields 4095)

    (define (make-record-type name fields parent uid sealed? opaque?)
      (when (and parent (with-layout parent (name fields uid sealed? opaque?) sealed?))
        (%fail "a parent that is not sealed" parent))
      (let ((size (%fx+ (size-of parent) (%fx-quotient (%vector-length fields) 2))))
        (when (%fx< most-fields size) (%fail "at most ~a fields" size most-fields)))
      (or (%derive-record-type name fields parent uid sealed? opaque?)
          (%fail "a uid that no different type has" uid)))

    (define (size-of type-or-false)
      (if type-or-false (%record-type-size type-or-false) 0))

    (define (own-size type)
      (%fx- (%record-type-size type) (size-of (%record-type-parent type))))

    (define instance?
      (%open-coded (lambda (object type) (or (%record? object type) (%instance? object type)))))

    (define-syntax field-ref
      (syntax-rules ()
        ((_ record type index name)
         (if (instance? record type)
             (%record-field record type index)
             (%fail "a record of type ~a" record name)))))

    (define-syntax field-set!
      (syntax-rules ()
        ((_ record type index name value)
         (if (instance? record type)
             (%set-record-field! record type index value)
             (%fail "a record of type ~a" record name)))))

    ;; A type is its own descriptor if neither it nor an ancestor has a protocol. The `parent` of
    ;; any other is a descriptor, unless the type has no parent.
    (define-record-type record-constructor-descriptor
      (make-descriptor type parent protocol)
      descriptor?
      (type type-of)
      (parent parent-of)
      (protocol protocol-of))

    (define (descriptor-type descriptor)
      (cond ((%record-type? descriptor) descriptor)
            ((descriptor? descriptor) (type-of descriptor))
            (else (%fail "the name of a record type, or a constructor descriptor" descriptor))))

    (define (make-record-constructor-descriptor type parent protocol)
      (check-record-type type)
      (when protocol (%check (%procedure? protocol) "a protocol, or #f"))
      (let ((parent-type (%record-type-parent type)))
        (when (and parent (%not (%eq? (descriptor-type parent) parent-type)))
          (%fail "a constructor descriptor for the parent of ~a" parent type))
        (if (or protocol (descriptor? parent))
            (make-descriptor type (or parent parent-type) protocol)
            type)))

    (define (record-constructor descriptor)
      (constructor descriptor (descriptor-type descriptor) '()))

    (define (check-count fields count)
      (unless (%eq? (length fields) count) (%fail "values for ~a fields" fields count)))

    ;; The constructor of `descriptor`, as it makes records of the subtype `made`, whose further
    ;; fields have the values `later`.
    (define (constructor descriptor made later)
      (cond ((%record-type? descriptor) (plain-maker descriptor made later))
            ((protocol-of descriptor) => (lambda (protocol) (protocol (maker descriptor made later))))
            (else (default-constructor descriptor made later))))

    (define (plain-maker type made later)
      (let ((size (%record-type-size type)))
        (lambda fields
          (check-count fields size)
          (%list->record made (if (%null? later) fields (append fields later))))))

    ;; The argument of the protocol of `descriptor`.
    (define (maker descriptor made later)
      (let ((type (type-of descriptor)) (parent (parent-of descriptor)))
        (if parent
            (lambda arguments
              (lambda fields
                (check-count fields (own-size type))
                (%apply (constructor parent made (append fields later)) arguments)))
            (plain-maker type made later))))

    ;; A type without a protocol passes the values of the inherited fields to its parent's.
    (define (default-constructor descriptor made later)
      (let* ((type (type-of descriptor))
             (inherited (size-of (%record-type-parent type))))
        (lambda fields
          (check-count fields (%record-type-size type))
          (%apply (constructor (parent-of descriptor) made
                               (append (list-tail fields inherited) later))
                  (first-elements fields inherited)))))

    (define (first-elements items count)
      (if (%eq? count 0)
          '()
          (%cons (%car items) (first-elements (%cdr items) (%fx- count 1)))))))
