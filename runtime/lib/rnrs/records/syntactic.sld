;;; R6RS's syntactic layer of records. The name of a type holds its constructor descriptor.

(define-library (rnrs records syntactic)
  (export (rename %r6rs-record-type define-record-type)
          record-type-descriptor record-constructor-descriptor
          fields mutable immutable parent protocol sealed opaque nongenerative parent-rtd)
  (import (schemec syntax) (only (schemec core) %r6rs-record-type))
  (begin
    (define-syntax record-type-descriptor
      (syntax-rules ()
        ((_ name) (%descriptor-type name))))

    (define-syntax record-constructor-descriptor
      (syntax-rules ()
        ((_ name) name)))

    (define-syntax define-auxiliary
      (syntax-rules ()
        ((_ keyword ...)
         (begin (define-syntax keyword
                  (syntax-rules ()
                    ((_ . operands)
                     (syntax-error "this belongs in `define-record-type`:" (keyword . operands)))))
                ...))))

    (define-auxiliary
      fields mutable immutable parent protocol sealed opaque nongenerative parent-rtd)))
