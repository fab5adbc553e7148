;;; Formatted output, and strings in the place of the current ports.

(define-library (schemec script output)
  (export format printf fprintf pretty-print write-line write-to-string fresh-line
          port-bol? port-closed? console-input-port console-output-port console-error-port
          with-output-to-string with-input-from-string call-with-output-string call-with-input-string)
  (import (schemec syntax) (schemec output) (schemec parameters) (schemec ports)
          (schemec format buffers) (schemec format destinations) (schemec format pretty)
          (schemec script directives) (schemec script printer))
  (begin
    (define fresh-line
      (case-lambda
        (() (fresh-line (current-output)))
        ((port) (if (%within-line port) (newline port) (write-string "" port)))))

    (define (port-bol? port) (%not (%within-line port)))

    (define (port-closed? port)
      (%check (%port? port) "a port")
      (%not (or (and (input-port? port) (input-port-open? port))
                (and (output-port? port) (output-port-open? port)))))

    ;; Only the port knows whether a leading ~& is at the start of a line.
    (define (write-formatted control text port)
      (when (and (%fx< 1 (%string-length control))
                 (%eq? (%string-ref control 0) #\~)
                 (%eq? (%string-ref control 1) #\&))
        (fresh-line port))
      (write-string text port))

    (define (format-text control arguments) (formatted-for format 0 control arguments))
    (define-format format format-text write-formatted)

    (define (printf control . arguments)
      (write-formatted control (formatted-for printf 0 control arguments) (current-output)))

    (define (fprintf port control . arguments)
      (write-formatted control (formatted-for fprintf 1 control arguments) port))

    (define pretty-print
      (case-lambda
        ((x) (pretty-print x (current-output)))
        ((x port)
         (let ((buffer (make-buffer)))
           (add-pretty! buffer x add-for-reader! #t)
           (write-string (buffer->string buffer) port)))))

    (define write-line
      (case-lambda
        ((x) (write-line x (current-output)))
        ((x port) (write x port) (newline port))))

    ;; These are read before the program can have changed the current ports.
    (define standard-input (current-input))
    (define standard-output (current-output))
    (define standard-error (current-error-port))

    (define (console-input-port) standard-input)
    (define (console-output-port) standard-output)
    (define (console-error-port) standard-error)

    (define (call-with-output-string receiver)
      (let ((port (open-output-string)))
        (receiver port)
        (get-output-string port)))

    (define (write-to-string x) (call-with-output-string (lambda (port) (write x port))))

    (define (call-with-input-string text receiver) (receiver (open-input-string text)))

    (define (with-output-to-string thunk)
      (call-with-output-string (lambda (port) (parameterize ((current-output-port port)) (thunk)))))

    (define (with-input-from-string text thunk)
      (parameterize ((current-input-port (open-input-string text))) (thunk)))))
