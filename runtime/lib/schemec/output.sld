;;; Writing to ports.

(define-library (schemec output)
  (export display write write-shared write-simple newline write-char write-string
          write-u8 write-bytevector flush-output-port define-writer text-failed)
  (import (schemec syntax) (schemec arguments) (schemec ports))
  (begin
    (define (text-failed port)
      (raise-system-failure)
      (%fail "an open textual output port" port))

    (define (bytes-failed port)
      (raise-system-failure)
      (%fail "an open binary output port" port))

    (define (flush-failed port)
      (raise-system-failure)
      (%fail "an open output port" port))

    (define-syntax writing
      (syntax-rules ()
        ((_ port attempt failed)
         (unless attempt (%cold (begin (served port #t attempt (failed port)) (if #f #f)))))))

    (define-syntax define-writer
      (syntax-rules ()
        ((_ (name argument ...) port attempt failed)
         (define name
           (case-lambda
             ((argument ...) (name argument ... (current-output)))
             ((argument ... port) (writing port attempt failed)))))))

    (define-writer (display x) port (%display x port) text-failed)
    (define-writer (write x) port (%write x port) text-failed)
    (define-writer (write-shared x) port (%write-shared x port) text-failed)
    (define-writer (write-simple x) port (%write-simple x port) text-failed)
    (define-writer (newline) port (%write-char #\newline port) text-failed)
    (define-writer (write-char char) port (%write-char char port) text-failed)
    (define-writer (write-u8 byte) port (begin (check-byte byte) (%write-u8 byte port)) bytes-failed)
    (define-writer (flush-output-port) port (%flush-port port) flush-failed)

    (define-syntax define-sequence-writer
      (syntax-rules ()
        ((_ name length-of attempt failed)
         (define name
           (case-lambda
             ((sequence) (name sequence (current-output) 0 (length-of sequence)))
             ((sequence port) (name sequence port 0 (length-of sequence)))
             ((sequence port start) (name sequence port start (length-of sequence)))
             ((sequence port start end)
              (check-range start end (length-of sequence))
              (writing port (attempt sequence port start end) failed)))))))

    (define-sequence-writer write-string %string-length %write-string text-failed)
    (define-sequence-writer write-bytevector %bytevector-length %write-bytevector bytes-failed)))
