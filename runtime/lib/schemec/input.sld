;;; Reading from ports.

(define-library (schemec input)
  (export read read-char peek-char read-line read-string char-ready? eof-object eof-object?
          read-u8 peek-u8 u8-ready? read-bytevector read-bytevector!)
  (import (schemec syntax) (schemec arguments) (schemec errors) (schemec ports))
  (begin
    (define eof-object (%open-coded (lambda () (%eof))))
    (define eof-object? (%open-coded (lambda (x) (%eof? x))))

    (define (text-failed port)
      (raise-system-failure)
      (%fail "an open textual input port" port))

    (define (bytes-failed port)
      (raise-system-failure)
      (%fail "an open binary input port" port))

    (define-syntax define-reader
      (syntax-rules ()
        ((_ (name argument ...) port form ...)
         (define name
           (case-lambda
             ((argument ...) (name argument ... (current-input)))
             ((argument ... port) form ...))))))

    (define-reader (read-char) port (or (%read-char port) (%cold (text-failed port))))
    (define-reader (peek-char) port (or (%peek-char port) (%cold (text-failed port))))
    (define-reader (read-line) port (or (%read-line port) (%cold (text-failed port))))
    (define-reader (read-u8) port (or (%read-u8 port) (%cold (bytes-failed port))))
    (define-reader (peek-u8) port (or (%peek-u8 port) (%cold (bytes-failed port))))
    (define-reader (char-ready?) port (%eq? (or (%readiness port #f) (text-failed port)) 1))
    (define-reader (u8-ready?) port (%eq? (or (%readiness port #t) (bytes-failed port)) 1))

    (define-reader (read-string count) port
      (check-count count)
      (or (%read-string count port) (text-failed port)))

    (define-reader (read-bytevector count) port
      (check-count count)
      (or (%read-bytevector count port) (bytes-failed port)))

    (define read-bytevector!
      (case-lambda
        ((bytes) (read-bytevector! bytes (current-input) 0))
        ((bytes port) (read-bytevector! bytes port 0))
        ((bytes port start) (read-bytevector! bytes port start (%bytevector-length bytes)))
        ((bytes port start end)
         (check-range start end (%bytevector-length bytes))
         (or (%read-into! bytes port start end) (bytes-failed port)))))

    (define-reader (read) port
      (let ((datum (%read port)))
        (cond ((%not-eq? datum (if #f #f)) datum)
              ((%take-syntax-failure) => raise-read-error)
              (else (text-failed port)))))))
