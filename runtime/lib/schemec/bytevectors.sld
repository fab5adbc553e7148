;;; Bytevectors.

(define-library (schemec bytevectors)
  (export bytevector? make-bytevector bytevector bytevector-length
          bytevector-u8-ref bytevector-u8-set! bytevector-copy bytevector-copy! bytevector-append
          utf8->string string->utf8 u8-list->bytevector)
  (import (schemec syntax) (schemec arguments) (only (schemec lists) length))
  (begin
    (define bytevector? (%open-coded (lambda (x) (%bytevector? x))))
    (define bytevector-length (%open-coded (lambda (bytes) (%bytevector-length bytes))))
    (define bytevector-u8-ref (%open-coded (lambda (bytes index) (%bytevector-ref bytes index))))

    (define bytevector-u8-set!
      (%open-coded
       (lambda (bytes index byte)
         (check-byte byte)
         (%bytevector-set! bytes index byte))))

    (define make-bytevector
      (case-lambda
        ((count) (make-bytevector count 0))
        ((count fill)
         (check-length count)
         (check-byte fill)
         (%make-bytevector count fill))))

    (define (bytevector . list) (u8-list->bytevector list))

    (define (u8-list->bytevector list)
      (let ((result (%make-bytevector (length list) 0)))
        (do ((index 0 (%fx+ index 1))
             (rest list (%cdr rest)))
            ((%null? rest) result)
          (let ((byte (%car rest)))
            (check-byte byte)
            (%bytevector-set! result index byte)))))

    (define-ranged (bytevector-copy bytes) (start end (%bytevector-length bytes))
      (%subbytevector bytes start end))

    (define-ranged (bytevector-copy! to at from) (start end (%bytevector-length from))
      (check-room at (%fx- end start) (%bytevector-length to))
      (%bytevector-copy! to at from start end))

    (define (bytevector-append . list)
      (do ((rest list (%cdr rest)))
          ((%null? rest) (%join-bytevectors list))
        (%check (%bytevector? (%car rest)) "a bytevector")))

    (define-ranged (utf8->string bytes) (start end (%bytevector-length bytes))
      (or (%utf8->string bytes start end) (%fail "valid UTF-8" bytes)))

    (define-ranged (string->utf8 string) (start end (%string-length string))
      (%string->utf8 string start end))))
