;;; R6RS's simple input and output.

(define-library (rnrs io simple)
  (export eof-object eof-object? call-with-input-file call-with-output-file input-port? output-port?
          current-input-port current-output-port current-error-port
          with-input-from-file with-output-to-file open-input-file open-output-file
          close-input-port close-output-port read-char peek-char read write-char newline display write
          &i/o make-i/o-error i/o-error? &i/o-read make-i/o-read-error i/o-read-error?
          &i/o-write make-i/o-write-error i/o-write-error?
          &i/o-invalid-position make-i/o-invalid-position-error i/o-invalid-position-error?
          i/o-error-position &i/o-filename make-i/o-filename-error i/o-filename-error?
          i/o-error-filename &i/o-file-protection make-i/o-file-protection-error
          i/o-file-protection-error? &i/o-file-is-read-only make-i/o-file-is-read-only-error
          i/o-file-is-read-only-error? &i/o-file-already-exists make-i/o-file-already-exists-error
          i/o-file-already-exists-error? &i/o-file-does-not-exist make-i/o-file-does-not-exist-error
          i/o-file-does-not-exist-error? &i/o-port make-i/o-port-error i/o-port-error? i/o-error-port)
  (import (schemec syntax) (schemec parameters) (schemec ports) (schemec input)
          (only (schemec output) write-char newline) (schemec r6rs output) (schemec conditions io)
          (only (schemec files) opened open-input-file call-with-input-file with-input-from-file))
  (begin
    ;; Unlike R7RS's, this refuses a file that exists.
    (define (open-output-file name)
      (let ((writing 2) (native (%make-coding 0 0 0)))
        (%transcode (opened (%open-file name writing)) native)))

    (define (call-with-output-file name receiver)
      (%check (%procedure? receiver) "a procedure")
      (call-with-port (open-output-file name) receiver))

    (define (with-output-to-file name thunk)
      (%check (%procedure? thunk) "a procedure")
      (call-with-output-file name
        (lambda (port) (parameterize ((current-output-port port)) (thunk)))))))
