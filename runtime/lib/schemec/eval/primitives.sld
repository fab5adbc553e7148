;;; The primitives that the expander and the macros of the public libraries expand to, as procedures
;;; for evaluated code.

(define-library (schemec eval primitives)
  (export primitive)
  (import (schemec syntax) (schemec errors) (schemec lists) (schemec vectors) (schemec records))
  (begin
    (define (primitive name)
      (case name
        ((%eqv?) (lambda (a b) (%eqv? a b)))
        ((%cons) cons)
        ((%car) car)
        ((%cdr) cdr)
        ((%vector) vector)
        ((%call-with-values) (lambda (producer consumer) (%call-with-values producer consumer)))
        ((%record-type)
         (case-lambda
           ((name fields) (make-record-type name fields #f #f #f #f))
           (all (%apply make-record-type all))))
        ((%record-descriptor) make-record-constructor-descriptor)
        ((%descriptor-type) descriptor-type)
        ((%record-constructor) (lambda (descriptor name) (record-constructor descriptor)))
        ((%make-record) (lambda (type . fields) (%list->record type fields)))
        ((%instance?) (lambda (x type) (instance? x type)))
        ((%record-ref) (lambda (x type index name) (field-ref x type index name)))
        ((%record-set!) (lambda (x type index name value) (field-set! x type index name value)))
        (else (error "eval has no primitive" name))))))
