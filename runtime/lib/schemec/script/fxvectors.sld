;;; Chez Scheme's vectors of fixnums, which here are the s64vectors of SRFI 4.

(define-library (schemec script fxvectors)
  (export make-fxvector fxvector fxvector->list list->fxvector fxvector-fill! fxvector-copy
          (rename s64vector? fxvector?) (rename s64vector-length fxvector-length)
          (rename s64vector-ref fxvector-ref) (rename s64vector-set! fxvector-set!))
  (import (schemec syntax) (schemec numeric-vectors types) (schemec numeric-vectors basics))
  (begin
    (define s64 6)

    (define-basics s64 make-fxvector fxvector fxvector->list list->fxvector)

    (define (fxvector-fill! vector x) (fill! s64 vector x 0 (s64vector-length vector)))

    (define (fxvector-copy vector)
      (do ((copy (make-fxvector (s64vector-length vector)))
           (index 0 (%fx+ index 1)))
          ((%eq? index (s64vector-length vector)) copy)
        (s64vector-set! copy index (s64vector-ref vector index))))))
