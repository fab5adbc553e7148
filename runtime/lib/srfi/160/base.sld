;;; SRFI 160's basic procedures, for every type of numeric vector.

(define-library (srfi 160 base)
  (export make-u8vector u8vector u8vector->list list->u8vector u8? u8vector? u8vector-length
          u8vector-ref u8vector-set! make-s8vector s8vector s8vector->list list->s8vector s8?
          s8vector? s8vector-length s8vector-ref s8vector-set! make-u16vector u16vector
          u16vector->list list->u16vector u16? u16vector? u16vector-length u16vector-ref
          u16vector-set! make-s16vector s16vector s16vector->list list->s16vector s16? s16vector?
          s16vector-length s16vector-ref s16vector-set! make-u32vector u32vector u32vector->list
          list->u32vector u32? u32vector? u32vector-length u32vector-ref u32vector-set!
          make-s32vector s32vector s32vector->list list->s32vector s32? s32vector? s32vector-length
          s32vector-ref s32vector-set! make-u64vector u64vector u64vector->list list->u64vector u64?
          u64vector? u64vector-length u64vector-ref u64vector-set! make-s64vector s64vector
          s64vector->list list->s64vector s64? s64vector? s64vector-length s64vector-ref
          s64vector-set! make-f32vector f32vector f32vector->list list->f32vector f32? f32vector?
          f32vector-length f32vector-ref f32vector-set! make-f64vector f64vector f64vector->list
          list->f64vector f64? f64vector? f64vector-length f64vector-ref f64vector-set!
          make-c64vector c64vector c64vector->list list->c64vector c64? c64vector? c64vector-length
          c64vector-ref c64vector-set! make-c128vector c128vector c128vector->list list->c128vector
          c128? c128vector? c128vector-length c128vector-ref c128vector-set!)
  (import (schemec syntax) (schemec numeric-vectors types) (schemec numeric-vectors basics))
  (begin
    (define-basics 11 make-u8vector u8vector u8vector->list list->u8vector)
    (define-basics 0 make-s8vector s8vector s8vector->list list->s8vector)
    (define-basics 1 make-u16vector u16vector u16vector->list list->u16vector)
    (define-basics 2 make-s16vector s16vector s16vector->list list->s16vector)
    (define-basics 3 make-u32vector u32vector u32vector->list list->u32vector)
    (define-basics 4 make-s32vector s32vector s32vector->list list->s32vector)
    (define-basics 5 make-u64vector u64vector u64vector->list list->u64vector)
    (define-basics 6 make-s64vector s64vector s64vector->list list->s64vector)
    (define-basics 7 make-f32vector f32vector f32vector->list list->f32vector)
    (define-basics 8 make-f64vector f64vector f64vector->list list->f64vector)
    (define-basics 9 make-c64vector c64vector c64vector->list list->c64vector)
    (define-basics 10 make-c128vector c128vector c128vector->list list->c128vector)))
