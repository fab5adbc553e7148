;;; R6RS's procedural layer of records.

(define-library (rnrs records procedural)
  (export make-record-type-descriptor record-type-descriptor? make-record-constructor-descriptor
          record-constructor record-predicate record-accessor record-mutator)
  (import (schemec syntax) (schemec records))
  (begin
    (define (make-record-type-descriptor name parent uid sealed? opaque? fields)
      (%check (%symbol? name) "a symbol")
      (when uid (%check (%symbol? uid) "a symbol, or #f"))
      (make-record-type name (flattened fields) parent uid sealed? opaque?))

    (define (flattened fields)
      (let ((flat (%make-vector (%fx* 2 (%vector-length fields)) #f)))
        (do ((index 0 (%fx+ index 1)))
            ((%eq? index (%vector-length fields)) flat)
          (let ((field (%vector-ref fields index)))
            (unless (field-specifier? field) (%fail "(mutable name) or (immutable name)" field))
            (%vector-set! flat (%fx* 2 index) (%car (%cdr field)))
            (%vector-set! flat (%fx+ (%fx* 2 index) 1) (%eq? (%car field) 'mutable))))))

    (define (field-specifier? x)
      (and (%pair? x)
           (or (%eq? (%car x) 'mutable) (%eq? (%car x) 'immutable))
           (%pair? (%cdr x))
           (%symbol? (%car (%cdr x)))
           (%null? (%cdr (%cdr x)))))

    (define record-type-descriptor? (%open-coded (lambda (object) (%record-type? object))))

    (define (record-predicate type)
      (check-record-type type)
      (lambda (object) (instance? object type)))

    ;; The place of a type's own field among all of its fields.
    (define (place type index)
      (let ((count (own-size type)))
        (%check (%fixnum? index) "an index")
        (%check (%fx-below? index count) "an index below ~a")
        (%fx+ (%fx- (%record-type-size type) count) index)))

    (define (record-accessor type index)
      (with-layout type (name fields uid sealed? opaque?)
        (let ((place (place type index)))
          (lambda (record) (field-ref record type place name)))))

    (define (record-mutator type index)
      (with-layout type (name fields uid sealed? opaque?)
        (let ((place (place type index)))
          (unless (%vector-ref fields (%fx+ (%fx* 2 index) 1))
            (%fail "the index of a mutable field" index))
          (lambda (record value) (field-set! record type place name value)))))))
