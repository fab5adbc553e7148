;; Literals of every kind, type tests, element access and `case`.
(import (scheme base) (scheme complex) (scheme read) (test check))
(include "lib/opaque.scm")

(define-record-type point (make-point x) point? (x point-x))
(define-record-type other (make-other x) other? (x other-x))

(check '(1152921504606846976 -340282366920938463463374607431768211457 -2/3 1e100 1+2i 1e-30-.5i
         100000000000000000000/3 "é𝄞" "" #u8(1 255) #() #\𝄞 |a b|)
       => (read (open-input-string
                 "(1152921504606846976 -340282366920938463463374607431768211457 -2/3 1e100 1+2i
                   1e-30-.5i 100000000000000000000/3 \"é𝄞\" \"\" #u8(1 255) #() #\\𝄞 |a b|)")))
(check (let ((cycle (opaque '#0=(a . #0#)))) (eq? cycle (cdr cycle))) => #t)

(define-syntax passed
  (syntax-rules () ((_ x test ...) (append (if (test x) '(test) '()) ...))))

(define (kinds x)
  (passed x pair? null? boolean? not char? symbol? string? vector? bytevector? procedure?
          eof-object? port? point? number? real? integer? exact-integer?))

(check (map kinds (list '(1) '() #t #f #\a 'a "a" '#(1) #u8(1) car (eof-object) (current-input-port)
                        (make-point 1) (make-other 1) 1 (expt 2 70) 1. 1e100 1.5 1e-100 1/2 +i))
       => '((pair?) (null?) (boolean?) (boolean? not) (char?) (symbol?) (string?) (vector?)
            (bytevector?) (procedure?) (eof-object?) (port?) (point?) ()
            (number? real? integer? exact-integer?) (number? real? integer? exact-integer?)
            (number? real? integer?) (number? real? integer?) (number? real?) (number? real?)
            (number? real?) (number?)))

(let ((text (make-string 3 #\a)) (bytes (make-bytevector 3 0)) (last (opaque 2)))
  (string-set! text last (opaque #\x10FFFF))
  (string-set! text 0 #\λ)
  (bytevector-u8-set! bytes last (opaque 255))
  (bytevector-u8-set! bytes 0 128)
  (check (list (string-ref text 0) (string-ref text 1) (char->integer (string-ref text last)))
         => '(#\λ #\a #x10FFFF))
  (check (list (bytevector-u8-ref bytes 0) (bytevector-u8-ref bytes 1) (bytevector-u8-ref bytes last))
         => '(128 0 255))
  (check-error (string-ref text (opaque -1)) "-1")
  (check-error (bytevector-u8-ref bytes 1152921504606846975) "1152921504606846975"))

(for-each (lambda (n) (check (vector->list (make-vector n (list n))) => (make-list n (list n))))
          '(0 1 2 47 48 49 3000))
(check (list (make-vector 0 'a) (make-vector 3 (opaque "b"))) => '(#() #("b" "b" "b")))

(define (classify x)
  (case x
    ((-2 -1) 'negative) ((0) 'zero) ((1 3 5) 'odd) ((2 6) 'even) ((1000000) 'far)
    ((-1152921504606846976 1152921504606846975) 'edge)
    ((#\a #\e #\i #\o #\u) 'vowel) ((a b c d e f) 'name) ((#t ()) 'special)
    (else 'other)))
(check (map classify '(-3 -2 0 3 4 6 7 1000000 1152921504606846975 -1152921504606846976
                       #\a #\b #\u a f g #t #f () 1. "a" (1)))
       => '(other negative zero odd other even other far edge edge
            vowel other vowel name name other special other special other other other))

(checks-passed)
;> ok
