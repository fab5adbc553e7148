;; R6RS's conditions and exceptions, and how they mix with R7RS's error objects.
;; only: -O0, -O2
;> ok
(import (rename (except (scheme base) define-record-type) (error r7rs-error)) (scheme file) (scheme read)
        (only (rnrs base) assert assertion-violation error) (rnrs arithmetic fixnums)
        (except (rnrs io ports) binary-port? textual-port? current-input-port current-output-port
                current-error-port open-string-input-port)
        (except (rnrs records syntactic) opaque) (rnrs records inspection) (rnrs conditions)
        (rnrs exceptions) (test check) (test opaque))

(define-syntax raised
  (syntax-rules () ((_ expression) (guard (c ((and c) => values) (else 'false)) expression 'nothing))))
(define (kinds c) (map (lambda (part) (record-type-name (record-rtd part))) (simple-conditions c)))
(define (story c) (list (condition-who c) (condition-message c) (condition-irritants c)))

(define-syntax check-types
  (syntax-rules ()
    ((_ (type parent predicate (constructor value ...) accessor ...) ...)
     (begin (let ((c (condition (make-warning) (constructor value ...))))
              (check (list (predicate c) (predicate 'other) (accessor c) ...) => (list #t #f value ...))
              (check (record-type-parent (record-type-descriptor type)) => (record-type-descriptor parent)))
            ...))))

(check-types
 (&message &condition message-condition? (make-message-condition "m") condition-message)
 (&warning &condition warning? (make-warning))
 (&serious &condition serious-condition? (make-serious-condition))
 (&error &serious error? (make-error))
 (&violation &serious violation? (make-violation))
 (&assertion &violation assertion-violation? (make-assertion-violation))
 (&irritants &condition irritants-condition? (make-irritants-condition '(1)) condition-irritants)
 (&who &condition who-condition? (make-who-condition 'me) condition-who)
 (&non-continuable &violation non-continuable-violation? (make-non-continuable-violation))
 (&implementation-restriction &violation implementation-restriction-violation?
                              (make-implementation-restriction-violation))
 (&lexical &violation lexical-violation? (make-lexical-violation))
 (&syntax &violation syntax-violation? (make-syntax-violation 1 2)
          syntax-violation-form syntax-violation-subform)
 (&undefined &violation undefined-violation? (make-undefined-violation))
 (&i/o &error i/o-error? (make-i/o-error))
 (&i/o-read &i/o i/o-read-error? (make-i/o-read-error))
 (&i/o-write &i/o i/o-write-error? (make-i/o-write-error))
 (&i/o-invalid-position &i/o i/o-invalid-position-error? (make-i/o-invalid-position-error 1)
                        i/o-error-position)
 (&i/o-filename &i/o i/o-filename-error? (make-i/o-filename-error "a") i/o-error-filename)
 (&i/o-file-protection &i/o-filename i/o-file-protection-error? (make-i/o-file-protection-error "a")
                       i/o-error-filename)
 (&i/o-file-is-read-only &i/o-file-protection i/o-file-is-read-only-error?
                         (make-i/o-file-is-read-only-error "a") i/o-error-filename)
 (&i/o-file-already-exists &i/o-filename i/o-file-already-exists-error?
                           (make-i/o-file-already-exists-error "a") i/o-error-filename)
 (&i/o-file-does-not-exist &i/o-filename i/o-file-does-not-exist-error?
                           (make-i/o-file-does-not-exist-error "a") i/o-error-filename)
 (&i/o-port &i/o i/o-port-error? (make-i/o-port-error 'port) i/o-error-port)
 (&i/o-decoding &i/o-port i/o-decoding-error? (make-i/o-decoding-error 'port) i/o-error-port)
 (&i/o-encoding &i/o-port i/o-encoding-error? (make-i/o-encoding-error 'port #\a)
                i/o-error-port i/o-encoding-error-char))

(define-condition-type &late &error make-late late? (minutes late-minutes))
(define-condition-type &very-late &late make-very-late very-late? (excuse late-excuse))
(define-record-type odd (parent &condition) (fields reason))

(define mixed (condition (make-very-late 5 'rain) (condition (make-odd 'none) (make-late 9))))
(check (kinds mixed) => '(&very-late odd &late))
(check (list (late-minutes mixed) (late-excuse mixed) (error? mixed) (odd? mixed)) => '(5 rain #t #f))
(check (list (very-late? (make-late 1)) (violation? mixed)) => '(#f #f))
(check ((condition-predicate (record-type-descriptor odd)) mixed) => #t)
(check ((condition-accessor (record-type-descriptor odd) odd-reason) mixed) => 'none)
(check (map condition? (list mixed (condition) (make-odd 1) '())) => '(#t #t #t #f))
(set-car! (simple-conditions mixed) 'changed)
(check (late-minutes mixed) => 5)

(define-record-type plain)
(check-error (condition mixed 5) "condition: expected a condition, found 5")
(check-error (late-minutes (make-error)) "late-minutes: expected a record of type &late, found #<&error>")
(check-error (condition-predicate (record-type-descriptor plain)) "expected a subtype of &condition")
(check-error ((condition-accessor (record-type-descriptor odd) odd-reason) 5) "a component of")

;; What the procedures that raise make.
(check (kinds (raised (error 'f "bad" 1))) => '(&error &who &message &irritants))
(check (story (raised (assertion-violation "f" "bad" 1 2))) => '("f" "bad" (1 2)))
(check (kinds (raised (assertion-violation #f "bad"))) => '(&assertion &message &irritants))
(check (kinds (raised (r7rs-error "bad"))) => '(&error &message &irritants))
(check (list (assert 5) (assertion-violation? (raised (assert (opaque #f))))) => '(5 #t))
(check-error (error "bad:" 5) "error: expected a string as the message, found 5")
(check-error (error 5 "bad") "error: expected a symbol, a string or #f, found 5")

;; Built-in failures are conditions.
(check (story (raised (car (opaque 1)))) => '(car "expected a pair, found 1" ()))
(check (map (lambda (c) (car (kinds c)))
            (list (raised (vector-ref (vector) (opaque 0)))
                  (raised (apply (lambda (x) x) (opaque '())))
                  (raised (letrec ((a (lambda () b)) (b (a))) b))
                  (raised (fx+ (greatest-fixnum) (opaque 1)))
                  (raised (expt 0 (opaque -5)))
                  (raised (with-exception-handler list (lambda () (raise 1))))
                  (raised (open-output-file "."))
                  (raised (read-char (open-input-file ".")))
                  (raised (call-with-output-file "/dev/full" newline))))
       => '(&assertion &assertion &assertion &implementation-restriction &implementation-restriction
            &non-continuable &i/o-filename &i/o-filename &i/o-write))
(let ((c (raised (open-input-file "no \"such\": file"))))
  (check (list (i/o-file-does-not-exist-error? c) (i/o-error-filename c)) => '(#t "no \"such\": file")))
(check (kinds (raised (read (open-input-string ")")))) => '(&lexical &i/o-read &message &irritants))
(check (kinds (condition (raised (error #f "bad")) (make-odd 1))) => '(&error &message &irritants odd))

;; Conditions are error objects.
(define (as-r7rs c)
  (list (error-object? c) (error-object-message c) (error-object-irritants c)
        (file-error? c) (read-error? c)))
(define told (condition (make-who-condition 'f) (make-message-condition "bad") (make-irritants-condition '(1))))
(check (as-r7rs told) => '(#t "bad" (1) #f #f))
(check (as-r7rs (raised (error 'f "bad" 1))) => '(#t "bad" (1) #f #f))
(check (as-r7rs (make-i/o-filename-error "x")) => '(#t "" () #t #f))
(check (as-r7rs (make-lexical-violation)) => '(#t "" () #f #t))
(check (error-object? (make-plain)) => #f)

(check (with-exception-handler late-minutes (lambda () (+ 1 (raise-continuable mixed)))) => 6)

(checks-passed)
