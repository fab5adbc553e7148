;;; R6RS's bytevectors.

(define-library (rnrs bytevectors)
  (export endianness native-endianness bytevector? make-bytevector bytevector-length bytevector=?
          bytevector-fill! bytevector-copy! bytevector-copy
          bytevector-u8-ref bytevector-u8-set! bytevector-s8-ref bytevector-s8-set!
          bytevector->u8-list u8-list->bytevector
          bytevector-uint-ref bytevector-sint-ref bytevector-uint-set! bytevector-sint-set!
          bytevector->uint-list bytevector->sint-list uint-list->bytevector sint-list->bytevector
          bytevector-u16-ref bytevector-u16-set! bytevector-u16-native-ref bytevector-u16-native-set!
          bytevector-s16-ref bytevector-s16-set! bytevector-s16-native-ref bytevector-s16-native-set!
          bytevector-u32-ref bytevector-u32-set! bytevector-u32-native-ref bytevector-u32-native-set!
          bytevector-s32-ref bytevector-s32-set! bytevector-s32-native-ref bytevector-s32-native-set!
          bytevector-u64-ref bytevector-u64-set! bytevector-u64-native-ref bytevector-u64-native-set!
          bytevector-s64-ref bytevector-s64-set! bytevector-s64-native-ref bytevector-s64-native-set!
          bytevector-ieee-single-ref bytevector-ieee-single-set!
          bytevector-ieee-single-native-ref bytevector-ieee-single-native-set!
          bytevector-ieee-double-ref bytevector-ieee-double-set!
          bytevector-ieee-double-native-ref bytevector-ieee-double-native-set!
          string->utf8 string->utf16 string->utf32 utf8->string utf16->string utf32->string)
  (import (schemec syntax) (schemec arguments) (schemec raw) (schemec bytevectors fields)
          (except (schemec bytevectors) make-bytevector utf8->string bytevector-copy!)
          (schemec r6rs extended) (only (schemec lists) length))
  (begin
    (define (bytevector=? a b)
      (%check (%bytevector? a) "a bytevector")
      (%check (%bytevector? b) "a bytevector")
      (%equal? a b))

    (define (bytevector-fill! bytes fill)
      (let ((size (%bytevector-length bytes))
            (byte (as-fill fill)))
        (when (%fx< 0 size)
          (%bytevector-set! bytes 0 byte)
          (%raw-repeat! bytes 0 size 1))))

    (define (bytevector-copy! from start to at count)
      (check-count count)
      (check-room start count (%bytevector-length from))
      (check-room at count (%bytevector-length to))
      (%bytevector-copy! to at from start (%fx+ start count)))

    (define (bytevector->u8-list bytes)
      (do ((index (%fx- (%bytevector-length bytes) 1) (%fx- index 1))
           (result '() (%cons (%bytevector-ref bytes index) result)))
          ((%fx< index 0) result)))

    ;;; Integers of any size

    (define (check-size size)
      (unless (and (%fixnum? size) (%fx< 0 size)) (%fail "a size of 1 or more" size)))

    (define (integer-ref bytes index order size signed?)
      (check-size size)
      (check-room index size (%bytevector-length bytes))
      (%raw-integer-ref bytes index size (big? order) signed?))

    (define (integer-set! bytes index n order size signed?)
      (check-size size)
      (check-room index size (%bytevector-length bytes))
      (%raw-integer-set! bytes index size (big? order) (as-integer-of n size signed?)))

    (define (bytevector-uint-ref bytes index order size) (integer-ref bytes index order size #f))
    (define (bytevector-sint-ref bytes index order size) (integer-ref bytes index order size #t))
    (define (bytevector-uint-set! bytes index n order size) (integer-set! bytes index n order size #f))
    (define (bytevector-sint-set! bytes index n order size) (integer-set! bytes index n order size #t))

    (define (bytevector->integers bytes order size signed?)
      (check-size size)
      (unless (%eq? (%fx-remainder (%bytevector-length bytes) size) 0)
        (%fail "a bytevector whose length is a multiple of ~a" bytes size))
      (do ((is-big (big? order))
           (index (%fx- (%bytevector-length bytes) size) (%fx- index size))
           (result '() (%cons (%raw-integer-ref bytes index size is-big signed?) result)))
          ((%fx< index 0) result)))

    (define (integers->bytevector list order size signed?)
      (check-size size)
      (do ((is-big (big? order))
           (bytes (make-bytevector (%* (length list) size)))
           (index 0 (%fx+ index size))
           (rest list (%cdr rest)))
          ((%null? rest) bytes)
        (%raw-integer-set! bytes index size is-big (as-integer-of (%car rest) size signed?))))

    (define (bytevector->uint-list bytes order size) (bytevector->integers bytes order size #f))
    (define (bytevector->sint-list bytes order size) (bytevector->integers bytes order size #t))
    (define (uint-list->bytevector list order size) (integers->bytevector list order size #f))
    (define (sint-list->bytevector list order size) (integers->bytevector list order size #t))

    ;;; UTF-16 and UTF-32

    (define-syntax define-encoding
      (syntax-rules ()
        ((_ encode decode unit)
         (begin
           (define encode
             (case-lambda
               ((string) (%encode-string string unit #t))
               ((string order) (%encode-string string unit (big? order)))))
           (define decode
             (case-lambda
               ((bytes order) (decoded bytes unit (big? order) #f))
               ((bytes order is-mandatory) (decoded bytes unit (big? order) is-mandatory))))))))

    (define (decoded bytes unit is-big is-mandatory)
      (let ((end (%bytevector-length bytes)))
        (define (marked? is-big)
          (and (%not is-mandatory)
               (%fx<= unit end)
               (%eq? (%raw-integer-ref bytes 0 unit is-big #f) #xFEFF)))
        (cond ((marked? #t) (%decode-string bytes unit #t unit end))
              ((marked? #f) (%decode-string bytes unit #f unit end))
              (else (%decode-string bytes unit is-big 0 end)))))

    (define-encoding string->utf16 utf16->string 2)
    (define-encoding string->utf32 utf32->string 4)))
