;;; The current ports, and the procedures that open, close and classify ports.

(define-library (schemec ports)
  (export port? input-port? output-port? textual-port? binary-port?
          input-port-open? output-port-open? close-port close-input-port close-output-port
          call-with-port current-input-port current-output-port current-error-port
          open-input-string open-output-string get-output-string
          open-input-bytevector open-output-bytevector get-output-bytevector
          current-input current-output raise-system-failure set-port-service! served)
  (import (schemec syntax) (schemec errors) (schemec parameters))
  (begin
    (define port? (%open-coded (lambda (x) (%port? x))))
    (define (input-port? x) (%input-port? x))
    (define (output-port? x) (%output-port? x))
    (define (textual-port? x) (%textual-port? x))
    (define (binary-port? x) (%binary-port? x))
    (define (input-port-open? port) (and (%port-open? port) (%input-port? port)))
    (define (output-port-open? port) (and (%port-open? port) (%output-port? port)))

    (define (checked-input port)
      (if (%input-port? port) port (%fail "an input port" port)))

    (define (checked-output port)
      (if (%output-port? port) port (%fail "an output port" port)))

    ;; Raises the system's error for the primitive that has just failed. It returns if there is
    ;; none, which means that the port was closed or of the wrong kind.
    (define (raise-system-failure)
      (let ((message (%take-system-failure)))
        (when message (raise-file-error message))))

    ;; Some of R6RS's ports need the procedures of (schemec ports service), which are put here when
    ;; the first is made. A program that can make none has no code for them.
    (define port-server #f)
    (define port-closer #f)

    (define (set-port-service! server closer)
      (set! port-server server)
      (set! port-closer closer))

    ;; Finishes `attempt`, which has given #f for the variable `port`, or else gives `otherwise`.
    (define-syntax served
      (syntax-rules ()
        ((_ port is-output attempt otherwise)
         (%if-assigned port-server
                       (or (and port-server (port-server port is-output (lambda (port) attempt)))
                           otherwise)
                       otherwise))))

    (define (close-port port)
      (%if-assigned port-closer
                    (if port-closer (port-closer port) (close-plainly port))
                    (close-plainly port)))

    (define close-plainly
      (%open-coded (lambda (port) (unless (%close-port port) (raise-system-failure)))))

    (define (close-input-port port) (close-port (checked-input port)))
    (define (close-output-port port) (close-port (checked-output port)))

    (define (call-with-port port receiver)
      (%check (%port? port) "a port")
      (let ((results (receiver port)))
        (close-port port)
        results))

    (define input-port (%open-standard-stream 0))
    (define output-port (%open-standard-stream 1))
    (define error-port (%open-standard-stream 2))

    (define current-input-port (parameter-for input-port checked-input))
    (define current-output-port (parameter-for output-port checked-output))
    (define current-error-port (parameter-for error-port checked-output))

    ;; Built-in procedures read the current ports through these, and not through the parameters,
    ;; so that the analysis can see that a program never changes its ports.
    (define current-input (%open-coded (lambda () input-port)))
    (define current-output (%open-coded (lambda () output-port)))

    (define (open-input-string string) (%open-input-string string))
    (define (open-input-bytevector bytes) (%open-input-bytevector bytes))
    (define (open-output-string) (%open-output-memory #f))
    (define (open-output-bytevector) (%open-output-memory #t))

    (define (get-output-string port)
      (or (%get-output-string port) (%fail "a port from open-output-string" port)))

    (define (get-output-bytevector port)
      (or (%get-output-bytevector port) (%fail "a port from open-output-bytevector" port)))))
