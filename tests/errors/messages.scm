;;; The message of each kind of failed check. None of the results is used.
;> ok
(import (scheme base) (scheme case-lambda) (test check))

(define-syntax check-message
  (syntax-rules ()
    ((_ expression text)
     (check (guard (e ((error-object? e) (error-object-message e))) expression 'no-error) => text))))

(define-record-type point (make-point x y) point? (x point-x) (y point-y set-point-y!))

(define (two a b) a)
(define (some a . more) a)
(define either (case-lambda ((a) a) ((a b c) a)))

(check-message (car 5) "car: expected a pair, found 5")
(check-message (+ 1 "two") "+: expected a number, found \"two\"")
(check-message (vector-ref (vector 1 2 3) 3) "vector-ref: expected an index below 3, found 3")
(check-message (vector-ref (vector 1 2 3) -1) "vector-ref: expected an index below 3, found -1")
(check-message (point-x 'p) "point-x: expected a record of type point, found p")
(check-message (set-point-y! (vector) 0) "set-point-y!: expected a record of type point, found #()")
(check-message ('f 1) "expected a procedure, found f")

(check-message (two 1) "two: expected 2 arguments, found 1")
(check-message (some) "some: expected at least 1 argument, found 0")
(check-message (either 1 2) "either: expected 1 or 3 arguments, found 2")
(check-message (apply two (make-list 100 0)) "two: expected 2 arguments, found 100")
(check-message (apply car '(1 2)) "car: expected 1 argument, found 2")

;; A built-in procedure that is passed as a value is named, and one used inside another is not.
(check-message (map car '((1) 2)) "car: expected a pair, found 2")
(check-message (map reverse (list 5)) "reverse: expected a proper list, found 5")
(check-message (apply + (list 1 2 #t)) "+: expected a number, found #t")
(check-message (length '(1 . 2)) "length: expected a proper list, found (1 . 2)")

(check-message (letrec ((a (lambda () b)) (b (a))) b) "b is used before its definition has run")
(define (early) late)
(check-message (early) "late is used before its definition has run")
(define late (list 1))

(define (message-for value)
  (guard (e (#t (error-object-message e))) (string-length value)))

(check (< (string-length (message-for (make-list 1000 'long))) 300) => #t)
(check (let ((cycle (list 1)))
         (set-cdr! cycle cycle)
         (< (string-length (message-for cycle)) 300))
       => #t)
(define-syntax before-its-record
  (syntax-rules ()
    ((_ (make is? field) form ...) (let () form ... (define-record-type thing (make a) is? (a field)) #t))))
(check-message (before-its-record (mk is? a) (define x (mk 1))) "mk is used before its definition has run")
(check-message (before-its-record (mk is? a) (define x (is? 1))) "is? is used before its definition has run")
(check-message (before-its-record (mk is? get) (define (f) (get 1)) (define x (f)))
               "get is used before its definition has run")
(check-message (make-later 1) "make-later is used before its definition has run")
(define-record-type later (make-later a) later? (a later-a))
(check (later-a (make-later 1)) => 1)

(checks-passed)
