;;; R6RS's transcoders, and the ports that use them.

(define-library (schemec ports transcoders)
  (export latin-1-codec utf-8-codec utf-16-codec eol-style native-eol-style error-handling-mode
          make-transcoder native-transcoder transcoder-codec transcoder-eol-style
          transcoder-error-handling-mode transcoded-port port-transcoder
          check-transcoder maybe-transcoded define-choices)
  (import (schemec syntax) (schemec ports service))
  (begin
    ;; Defines `number`, which gives the place of a symbol among `choices`, by which the runtime knows it.
    (define-syntax define-choices
      (syntax-rules ()
        ((_ number choices symbols phrase)
         (begin
           (define choices 'symbols)
           (define (number symbol)
             (let search ((index 0))
               (cond ((%eq? index (%vector-length choices)) (%fail phrase symbol))
                     ((%eq? symbol (%vector-ref choices index)) index)
                     (else (search (%fx+ index 1))))))))))

    (define-choices codec-number codecs #(utf-8 latin-1 utf-16) "a codec")
    (define-choices style-number styles #(none lf cr crlf nel crnel ls) "an end-of-line style")
    (define-choices mode-number modes #(replace ignore raise) "an error-handling mode")

    (define (latin-1-codec) 'latin-1)
    (define (utf-8-codec) 'utf-8)
    (define (utf-16-codec) 'utf-16)
    (define (native-eol-style) 'none)

    ;; Names are checked as symbols, since the program may have bound them.
    (define-syntax eol-style
      (syntax-rules ()
        ((_ name) (begin (style-number 'name) 'name))))

    (define-syntax error-handling-mode
      (syntax-rules ()
        ((_ name) (begin (mode-number 'name) 'name))))

    (define-record-type transcoder
      (new-transcoder codec style mode)
      transcoder?
      (codec transcoder-codec)
      (style transcoder-eol-style)
      (mode transcoder-error-handling-mode))

    (define make-transcoder
      (case-lambda
        ((codec) (make-transcoder codec 'none 'replace))
        ((codec style) (make-transcoder codec style 'replace))
        ((codec style mode)
         (codec-number codec)
         (style-number style)
         (mode-number mode)
         (new-transcoder codec style mode))))

    (define (native-transcoder) (new-transcoder 'utf-8 'none 'replace))

    (define (check-transcoder maybe-transcoder)
      (when (and maybe-transcoder (%not (transcoder? maybe-transcoder)))
        (%fail "a transcoder or #f" maybe-transcoder)))

    (define (start-coding transcoder)
      (%make-coding (codec-number (transcoder-codec transcoder))
                    (style-number (transcoder-eol-style transcoder))
                    (mode-number (transcoder-error-handling-mode transcoder))))

    (define (transcoded-port port transcoder)
      (unless (and (%binary-port? port) (%not (%textual-port? port)) (%port-open? port))
        (%fail "an open binary port" port))
      (let ((coding (start-coding transcoder)))
        (enable-service!)
        (cond ((and (%input-port? port) (%output-port? port))
               (%close-port port)
               ;; Halves that share a position work on one text, which has one byte-order mark.
               (let* ((input (%port-half port #f))
                      (output-coding (if (movable? input) coding (start-coding transcoder))))
                 (%join-ports (%transcode input coding) (%transcode (%port-half port #t) output-coding))))
              (else (%transcode port coding)))))

    (define (maybe-transcoded port maybe-transcoder)
      (if maybe-transcoder (transcoded-port port maybe-transcoder) port))

    (define (port-transcoder port)
      (let ((half (%port-half port #f)))
        (and (%port-coding half 0)
             (new-transcoder (%vector-ref codecs (%port-coding half 0))
                             (%vector-ref styles (%port-coding half 1))
                             (%vector-ref modes (%port-coding half 2))))))))
