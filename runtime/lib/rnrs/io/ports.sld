;;; R6RS's ports, which are R7RS's too.

(define-library (rnrs io ports)
  (export file-options buffer-mode buffer-mode? latin-1-codec utf-8-codec utf-16-codec
          eol-style native-eol-style error-handling-mode make-transcoder native-transcoder
          transcoder-codec transcoder-eol-style transcoder-error-handling-mode
          bytevector->string string->bytevector eof-object eof-object?
          port? port-transcoder textual-port? binary-port? transcoded-port
          port-has-port-position? port-position port-has-set-port-position!? set-port-position!
          close-port call-with-port input-port? port-eof? open-file-input-port
          open-bytevector-input-port open-string-input-port standard-input-port current-input-port
          make-custom-binary-input-port make-custom-textual-input-port
          get-u8 lookahead-u8 get-bytevector-n get-bytevector-n! get-bytevector-some get-bytevector-all
          get-char lookahead-char get-string-n get-string-n! get-string-all get-line get-datum
          output-port? flush-output-port output-port-buffer-mode open-file-output-port
          open-bytevector-output-port call-with-bytevector-output-port
          open-string-output-port call-with-string-output-port
          standard-output-port standard-error-port current-output-port current-error-port
          make-custom-binary-output-port make-custom-textual-output-port
          put-u8 put-bytevector put-char put-string put-datum open-file-input/output-port
          make-custom-binary-input/output-port make-custom-textual-input/output-port
          &i/o make-i/o-error i/o-error? &i/o-read make-i/o-read-error i/o-read-error?
          &i/o-write make-i/o-write-error i/o-write-error?
          &i/o-invalid-position make-i/o-invalid-position-error i/o-invalid-position-error?
          i/o-error-position &i/o-filename make-i/o-filename-error i/o-filename-error?
          i/o-error-filename &i/o-file-protection make-i/o-file-protection-error
          i/o-file-protection-error? &i/o-file-is-read-only make-i/o-file-is-read-only-error
          i/o-file-is-read-only-error? &i/o-file-already-exists make-i/o-file-already-exists-error
          i/o-file-already-exists-error? &i/o-file-does-not-exist make-i/o-file-does-not-exist-error
          i/o-file-does-not-exist-error? &i/o-port make-i/o-port-error i/o-port-error? i/o-error-port
          &i/o-decoding make-i/o-decoding-error i/o-decoding-error?
          &i/o-encoding make-i/o-encoding-error i/o-encoding-error? i/o-encoding-error-char)
  (import (schemec syntax) (schemec arguments) (except (schemec ports) binary-port?) (schemec input)
          (only (schemec output) flush-output-port write-u8 write-bytevector write-char write-string)
          (schemec r6rs output) (only (schemec r6rs extended) binary-port?) (schemec conditions io)
          (schemec ports service) (schemec ports transcoders) (schemec ports opening)
          (schemec ports custom))
  (begin
    ;;; Positions

    (define (can-do? custom-procedure port)
      (let ((custom (custom-of port)))
        (and (if custom (custom-procedure custom) (%port-position (%port-half port #f))) #t)))

    (define (port-has-port-position? port) (can-do? custom-position port))
    (define (port-has-set-port-position!? port) (can-do? custom-seek port))
    (define (port-position port) (locate (open-half port)))
    (define (set-port-position! port position) (relocate! (open-half port) position))

    ;;; Input

    ;; No port holds as many elements.
    (define everything (%fx-shift-left 1 56))

    (define (port-eof? port) (%eof? (if (%textual-port? port) (peek-char port) (peek-u8 port))))
    (define (get-u8 port) (read-u8 port))
    (define (lookahead-u8 port) (peek-u8 port))
    (define (get-bytevector-n port count) (read-bytevector count port))
    (define (get-bytevector-some port) (reading port (%read-some port) byte-input-failed))
    (define (get-bytevector-all port) (read-bytevector everything port))
    (define (get-char port) (read-char port))
    (define (lookahead-char port) (peek-char port))
    (define (get-string-n port count) (read-string count port))
    (define (get-string-all port) (read-string everything port))
    (define (get-line port) (reading port (%read-to-linefeed port) text-input-failed))
    (define (get-datum port) (read port))

    (define (end-of start count length)
      (check-count count)
      (check-room start count length)
      (%fx+ start count))

    (define (get-bytevector-n! port bytes start count)
      (read-bytevector! bytes port start (end-of start count (%bytevector-length bytes))))

    (define (get-string-n! port string start count)
      (end-of start count (%string-length string))
      (let ((text (read-string count port)))
        (cond ((%eof? text) text)
              (else (%string-copy! string start text 0 (%string-length text))
                    (%string-length text)))))

    ;;; Output

    (define (put-u8 port byte) (write-u8 byte port))
    (define (put-char port char) (write-char char port))
    (define (put-datum port datum) (write datum port))

    (define-syntax define-sequence-putter
      (syntax-rules ()
        ((_ name write-sequence length-of)
         (define name
           (case-lambda
             ((port sequence) (write-sequence sequence port))
             ((port sequence start) (write-sequence sequence port start))
             ((port sequence start count)
              (write-sequence sequence port start (end-of start count (length-of sequence)))))))))

    (define-sequence-putter put-bytevector write-bytevector %bytevector-length)
    (define-sequence-putter put-string write-string %string-length)))
