;;; R6RS's inspection of records and their types.

(define-library (rnrs records inspection)
  (export record? record-rtd record-type-name record-type-parent record-type-uid
          record-type-generative? record-type-sealed? record-type-opaque? record-type-field-names
          record-field-mutable?)
  (import (schemec syntax) (schemec records))
  (begin
    (define (record? object) (%visible-record? object))

    (define (record-rtd record)
      (%check (%visible-record? record) "a record that is not opaque")
      (%record-type-of record))

    (define (record-type-parent type)
      (check-record-type type)
      (%record-type-parent type))

    (define-syntax define-inspectors
      (syntax-rules ()
        ((_ parts ((inspector type . more) result) ...)
         (begin (define (inspector type . more) (with-layout type parts result)) ...))))

    (define-inspectors (name fields uid sealed? opaque?)
      ((record-type-name type) name)
      ((record-type-uid type) uid)
      ((record-type-generative? type) (%not uid))
      ((record-type-sealed? type) sealed?)
      ((record-type-opaque? type) opaque?)
      ((record-type-field-names type)
       (let ((names (%make-vector (own-size type) #f)))
         (do ((index 0 (%fx+ index 1)))
             ((%eq? index (%vector-length names)) names)
           (%vector-set! names index (%vector-ref fields (%fx* 2 index))))))
      ((record-field-mutable? type index)
       (let ((count (own-size type)))
         (%check (%fixnum? index) "an index")
         (%check (%fx-below? index count) "an index below ~a")
         (%vector-ref fields (%fx+ (%fx* 2 index) 1)))))))
