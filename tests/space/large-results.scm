;;; A primitive may collect before it makes a large result, which moves its operands. The stressed
;;; run always does, and each operand here lies above garbage, so that it does move.
;> ok
(import (scheme base) (scheme char) (srfi 151) (test check))

(define size 1100000)
(define garbage #f)

(define-syntax moving
  (syntax-rules ()
    ((_ expression)
     (begin (set! garbage (make-bytevector size 0))
            (let ((operand expression))
              (set! garbage (bytevector-length garbage))
              operand)))))

(define (text) (moving (make-string size #\a)))
(define (bytes) (moving (make-bytevector size 97)))

(define (text? x count char) (equal? x (make-string count char)))
(define (bytes? x count) (equal? x (make-bytevector count 97)))

(check (vector-ref (make-vector size (list size)) 7) => (list size))
(check (vector-ref (vector-copy (moving (make-vector size 'x)) 1) 7) => 'x)
(check (text? (substring (text) 1 size) (- size 1) #\a) => #t)
(check (text? (string-append (text) (string #\a)) (+ size 1) #\a) => #t)
(check (text? (apply string-append (list (string #\a) (text) "a")) (+ size 2) #\a) => #t)
(check (text? (string-upcase (text)) size #\A) => #t)
(check (text? (utf8->string (bytes)) size #\a) => #t)
(check (bytes? (string->utf8 (text)) size) => #t)
(check (bytes? (bytevector-copy (bytes) 1) (- size 1)) => #t)
(check (bytes? (bytevector-append (bytes) (bytevector 97)) (+ size 1)) => #t)
(check (read-char (open-input-string (text))) => #\a)
(check (read-u8 (open-input-bytevector (bytes))) => 97)
(check (let ((port (open-output-string)))
         (write-string (text) port)
         (text? (get-output-string port) size #\a))
       => #t)

(define (large) (moving (+ (arithmetic-shift 1 size) 1)))

(check (bit-count (* (large) (large))) => 3)
(check (bit-count (expt (large) 2)) => 3)
(check (bit-count (arithmetic-shift (large) (* 8 size))) => 2)
(check (string-length (number->string (large) 2)) => (+ size 1))
(checks-passed)
