;;; R6RS's ports on files, memory and the standard streams.

(define-library (schemec ports opening)
  (export file-options buffer-mode buffer-mode? output-port-buffer-mode
          open-file-input-port open-file-output-port open-file-input/output-port
          standard-input-port standard-output-port standard-error-port
          open-bytevector-input-port open-string-input-port
          open-bytevector-output-port call-with-bytevector-output-port
          open-string-output-port call-with-string-output-port
          bytevector->string string->bytevector)
  (import (schemec syntax) (schemec ports) (only (schemec files) opened) (schemec input)
          (schemec output) (schemec ports service) (schemec ports transcoders)
          (only (rnrs enums) make-enumeration enum-set-constructor enum-set-member?))
  (begin
    (define option-constructor #f)

    (define (options-of symbols)
      (unless option-constructor
        (set! option-constructor
              (enum-set-constructor (make-enumeration '(no-create no-fail no-truncate)))))
      (option-constructor symbols))

    (define-syntax file-options
      (syntax-rules ()
        ((_ name ...) (options-of '(name ...)))))

    (define-choices mode-number modes #(none line block) "a buffer mode")

    (define-syntax buffer-mode
      (syntax-rules ()
        ((_ name) (begin (mode-number 'name) 'name))))

    (define (buffer-mode? x) (case x ((none line block) #t) (else #f)))

    (define (output-port-buffer-mode port)
      (%check (%output-port? port) "an output port")
      (%vector-ref modes (%buffer-mode (%port-half port #t))))

    ;;; Files

    ;; These are the bits that runtime/src/port/options.rs takes.
    (define reading 1)
    (define writing 2)

    (define (option-bits options)
      (define (bit name value) (if (enum-set-member? name options) value 0))
      (%fx-or (bit 'no-create 4) (%fx-or (bit 'no-fail 8) (bit 'no-truncate 16))))

    ;; Every argument is checked first, because opening the file may empty it.
    (define (open-file name access options mode transcoder)
      (check-transcoder transcoder)
      (let* ((mode (mode-number mode))
             (port (opened (%open-file name (%fx-or access options)))))
        (when (%output-port? port) (%set-buffer-mode! port mode))
        (maybe-transcoded (if (%eq? access (%fx-or reading writing))
                              (begin (enable-service!) (%join-ports (opened (%open-same-file port)) port))
                              port)
                          transcoder)))

    (define-syntax define-file-opener
      (syntax-rules ()
        ((_ opener access)
         (define opener
           (case-lambda
             ((name) (open-file name access 0 'block #f))
             ((name options) (opener name options 'block #f))
             ((name options mode) (opener name options mode #f))
             ((name options mode transcoder)
              (open-file name access (option-bits options) mode transcoder)))))))

    (define-file-opener open-file-input-port reading)
    (define-file-opener open-file-output-port writing)
    (define-file-opener open-file-input/output-port (%fx-or reading writing))

    (define (standard-input-port) (%open-standard-bytes 0))
    (define (standard-output-port) (%open-standard-bytes 1))
    (define (standard-error-port) (%open-standard-bytes 2))

    ;;; Memory

    (define (open-string-input-port string) (%open-input-string string))

    (define open-bytevector-input-port
      (case-lambda
        ((bytes) (%open-input-bytevector bytes))
        ((bytes transcoder) (maybe-transcoded (%open-input-bytevector bytes) transcoder))))

    (define (with-extractor port is-binary)
      (%values port (lambda () (%take-output port is-binary))))

    (define (open-string-output-port) (with-extractor (%open-output-memory #f) #f))

    (define open-bytevector-output-port
      (case-lambda
        (() (with-extractor (%open-output-memory #t) #t))
        ((transcoder) (with-extractor (maybe-transcoded (%open-output-memory #t) transcoder) #t))))

    (define (collect-output port is-binary receiver)
      (receiver port)
      (close-port port)
      (%take-output port is-binary))

    (define (call-with-string-output-port receiver)
      (collect-output (%open-output-memory #f) #f receiver))

    (define call-with-bytevector-output-port
      (case-lambda
        ((receiver) (collect-output (%open-output-memory #t) #t receiver))
        ((receiver transcoder)
         (collect-output (maybe-transcoded (%open-output-memory #t) transcoder) #t receiver))))

    (define (string->bytevector string transcoder)
      (collect-output (transcoded-port (%open-output-memory #t) transcoder) #t
                      (lambda (port) (write-string string port))))

    ;; No text has more characters than bytes.
    (define (bytevector->string bytes transcoder)
      (let ((text (read-string (%bytevector-length bytes)
                               (transcoded-port (%open-input-bytevector bytes) transcoder))))
        (if (%eof? text) (%make-string 0 #\space) text)))))
