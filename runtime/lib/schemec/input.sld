;;; Reading from ports.

(define-library (schemec input)
  (export read read-char peek-char read-line read-string char-ready? eof-object eof-object?
          read-u8 peek-u8 u8-ready? read-bytevector read-bytevector!
          reading text-input-failed byte-input-failed)
  (import (schemec syntax) (schemec arguments) (schemec errors) (schemec ports))
  (begin
    (define eof-object (%open-coded (lambda () (%eof))))
    (define eof-object? (%open-coded (lambda (x) (%eof? x))))

    (define (text-input-failed port)
      (raise-system-failure)
      (%fail "an open textual input port" port))

    (define (byte-input-failed port)
      (raise-system-failure)
      (%fail "an open binary input port" port))

    (define-syntax reading
      (syntax-rules ()
        ((_ port attempt failed) (or attempt (%cold (served port #f attempt (failed port)))))))

    (define-syntax define-reader
      (syntax-rules ()
        ((_ (name argument ...) port form ...)
         (define name
           (case-lambda
             ((argument ...) (name argument ... (current-input)))
             ((argument ... port) form ...))))))

    (define-reader (read-char) port (reading port (%read-char port) text-input-failed))
    (define-reader (peek-char) port (reading port (%peek-char port) text-input-failed))
    (define-reader (read-line) port (reading port (%read-line port) text-input-failed))
    (define-reader (read-u8) port (reading port (%read-u8 port) byte-input-failed))
    (define-reader (peek-u8) port (reading port (%peek-u8 port) byte-input-failed))
    (define-reader (char-ready?) port (%eq? (reading port (%readiness port #f) text-input-failed) 1))
    (define-reader (u8-ready?) port (%eq? (reading port (%readiness port #t) byte-input-failed) 1))

    (define-reader (read-string count) port
      (check-count count)
      (reading port (%read-string count port) text-input-failed))

    (define-reader (read-bytevector count) port
      (check-count count)
      (reading port (%read-bytevector count port) byte-input-failed))

    (define read-bytevector!
      (case-lambda
        ((bytes) (read-bytevector! bytes (current-input) 0))
        ((bytes port) (read-bytevector! bytes port 0))
        ((bytes port start) (read-bytevector! bytes port start (%bytevector-length bytes)))
        ((bytes port start end)
         (check-range start end (%bytevector-length bytes))
         (reading port (%read-into! bytes port start end) byte-input-failed))))

    ;; #f is a datum, so `%read` fails with the unspecified value, and a second attempt gives a list.
    (define-reader (read) port
      (let ((datum (%read port)))
        (if (%not-eq? datum (if #f #f))
            datum
            (%car (served port #f
                          (let ((datum (%read port))) (and (%not-eq? datum (if #f #f)) (%cons datum '())))
                          (cond ((%take-syntax-failure) => raise-read-error)
                                (else (text-input-failed port))))))))))
