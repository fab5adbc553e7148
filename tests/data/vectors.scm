;; Vectors and bytevectors.
;> ok
(import (scheme base) (test check))

(check (map vector? '(#() #u8() ())) => '(#t #f #f))
(check (list (vector) (vector 1 'a) (apply vector '(1 2)) (make-vector 2 'a) (make-vector 1))
       => '(#() #(1 a) #(1 2) #(a a) #(0)))
(check (list (vector-length '#(a b)) (vector-ref '#(a b) 1)) => '(2 b))
(check-error (vector-ref '#(a b) 2) "vector-ref: expected an index below 2, found 2")
(check-error (make-vector -1) "make-vector: expected a length")
(check-error (make-vector (- (expt 10 30))) "make-vector: expected a length")

(check (list (vector->list '#()) (vector->list '#(a b c) 1) (vector->list '#(a b c) 1 2))
       => '(() (b c) (b)))
(check (map list->vector '(() (a) (a b c))) => '(#() #(a) #(a b c)))
(check-error (list->vector '(a . b)) "list->vector: expected a proper list")
(check (list (vector->string '#(#\a #\λ)) (vector->string '#(1 #\a 2) 1 2)) => '("aλ" "a"))
(check (list (string->vector "aλ") (string->vector "abc" 2)) => '(#(#\a #\λ) #(#\c)))
(check-error (vector->string '#(1)) "vector->string: expected a character, found 1")

(check (list (vector-copy '#(a b c)) (vector-copy '#(a b c) 1) (vector-copy '#(a b c) 1 1))
       => '(#(a b c) #(b c) #()))
(check-error (vector-copy '#(a) 0 2) "vector-copy: expected an end from 0 to 1, found 2")
(check (list (vector-append) (vector-append '#()) (vector-append '#(a) '#(1 "b"))) => '(#() #() #(a 1 "b")))
(check (vector-append '#() '#(a b) '#() '#(c)) => '#(a b c))
(check-error (vector-append '#(a) '(b)) "vector-append: expected a vector, found (b)")

(define (vector-after change!)
  (let ((v (vector 1 2 3 4 5)))
    (change! v)
    v))

(check (vector-after (lambda (v) (vector-set! v 4 'a))) => '#(1 2 3 4 a))
(check (vector-after (lambda (v) (vector-fill! v 'a))) => '#(a a a a a))
(check (vector-after (lambda (v) (vector-fill! v 'a 1 3))) => '#(1 a a 4 5))
(check (vector-after (lambda (v) (vector-copy! v 3 '#(a "b")))) => '#(1 2 3 a "b"))
(check (vector-after (lambda (v) (vector-copy! v 1 v 0 4))) => '#(1 1 2 3 4))
(check (vector-after (lambda (v) (vector-copy! v 0 v 1))) => '#(2 3 4 5 5))
(check-error (vector-copy! (vector 1) 0 '#(a b)) "vector-copy!: expected room for 2 elements, found 1")

;; The analysis must follow every element through a copy.
(define (kinds v) (vector-map (lambda (x) (if (procedure? x) (x) (string? x))) v))
(check (kinds (vector-copy (vector 1 "a" (lambda () 'called)))) => '#(#f #t called))
(check (kinds (vector-append (vector 1) (vector "a" (lambda () 'called)))) => '#(#f #t called))

(check (map bytevector? '(#u8() #() "")) => '(#t #f #f))
(check (list (bytevector) (bytevector 0 255) (make-bytevector 2 7) (make-bytevector 1))
       => '(#u8() #u8(0 255) #u8(7 7) #u8(0)))
(check (list (bytevector-length #u8(1 200)) (bytevector-u8-ref #u8(1 200) 1)) => '(2 200))
(check-error (bytevector 256) "bytevector: expected a byte, from 0 to 255, found 256")
(check-error (make-bytevector 1 -1) "make-bytevector: expected a byte")
(check-error (bytevector-u8-set! (bytevector 0) 0 256) "bytevector-u8-set!: expected a byte")
(check-error (bytevector-u8-ref #u8(1) 1) "bytevector-u8-ref: expected an index below 1, found 1")

(check (list (bytevector-copy #u8(1 2 3)) (bytevector-copy #u8(1 2 3) 1 2)) => '(#u8(1 2 3) #u8(2)))
(check (list (bytevector-append) (bytevector-append #u8(1) #u8() #u8(2 3))) => '(#u8() #u8(1 2 3)))
(check-error (bytevector-append #u8(1) "a") "bytevector-append: expected a bytevector")

(define (bytes-after change!)
  (let ((bytes (bytevector 1 2 3 4 5)))
    (change! bytes)
    bytes))

(check (bytes-after (lambda (bytes) (bytevector-u8-set! bytes 0 255))) => #u8(255 2 3 4 5))
(check (bytes-after (lambda (bytes) (bytevector-copy! bytes 3 #u8(8 9)))) => #u8(1 2 3 8 9))
(check (bytes-after (lambda (bytes) (bytevector-copy! bytes 1 bytes 0 4))) => #u8(1 1 2 3 4))
(check (bytes-after (lambda (bytes) (bytevector-copy! bytes 0 bytes 1))) => #u8(2 3 4 5 5))
(check-error (bytevector-copy! (bytevector 1) -1 #u8()) "an index from 0 to 1, found -1")

(check (list (string->utf8 "aλ") (string->utf8 "aλb" 1 2)) => '(#u8(97 206 187) #u8(206 187)))
(check (list (utf8->string #u8(97 206 187)) (utf8->string #u8(255 97) 1)) => '("aλ" "a"))
(check-error (utf8->string #u8(97 206)) "utf8->string: expected valid UTF-8, found #u8(97 206)")

(checks-passed)
