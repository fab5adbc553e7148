;;; R6RS's custom ports.

(define-library (schemec ports custom)
  (export make-custom-binary-input-port make-custom-textual-input-port
          make-custom-binary-output-port make-custom-textual-output-port
          make-custom-binary-input/output-port make-custom-textual-input/output-port)
  (import (schemec syntax) (only (schemec dynamic) check-procedure) (schemec ports service))
  (begin
    (define buffer-length 4096)

    (define (optional procedure)
      (when procedure (%check (%procedure? procedure) "a procedure or #f"))
      procedure)

    (define (counted count least most)
      (cond ((%not (and (%fixnum? count) (%fx<= count most)))
             (%fail "a count of at most ~a from the port's procedure" count most))
            ((%fx< count least) (%fail "a count of at least ~a from the port's procedure" count least))
            (else count)))

    (define (drainer is-binary write!)
      (lambda (port)
        (let* ((elements (%take-output port is-binary))
               (end (if is-binary (%bytevector-length elements) (%string-length elements))))
          (let loop ((start 0))
            (when (%fx< start end)
              (let ((left (%fx- end start)))
                (loop (%fx+ start (counted (write! elements start left) 1 left)))))))))

    (define (attachment id is-binary read! drain get-position set-position! close)
      ;; The position of text may be any object, from which no lookahead can be subtracted. So such a
      ;; port reads no more than it must, and notes its position before it does.
      (define is-frugal (and (optional get-position) (%not is-binary)))
      (define noted-position #f)
      (define noted-count 0)
      (define buffer #f)

      (define (feed port wanted)
        (unless buffer
          (set! buffer (if is-binary (%make-bytevector buffer-length 0) (%make-string buffer-length #\space))))
        (when is-frugal (set! noted-position (get-position)))
        (let* ((most (if (and is-frugal (%fx< wanted buffer-length)) wanted buffer-length))
               (count (counted (read! buffer 0 most) 0 most)))
          (set! noted-count count)
          (%feed-port port buffer count)
          (when (and (%fx< 0 count) (%fx< count wanted)) (feed port (%fx- wanted count)))))

      (define (position port)
        (let ((ahead (%port-lookahead port)))
          (cond ((%eq? ahead 0) (get-position))
                ((and is-frugal (%eq? ahead noted-count)) noted-position)
                (else (%- (get-position) ahead)))))

      (define (seek port position)
        (when (and is-binary (%not (and (%exact-integer? position) (%<= 0 position))))
          (%fail "a position" position))
        (set-position! position)
        (%forget-lookahead port (%eq? position 0)))

      (%check (%string? id) "a string")
      (enable-service!)
      (make-custom feed drain (and get-position position) (and (optional set-position!) seek)
                   (optional close)))

    (define-syntax define-custom-ports
      (syntax-rules ()
        ((_ is-binary make-input make-output make-both)
         (begin
           (define (make-input id read! get-position set-position! close)
             (check-procedure read!)
             (%open-custom-input is-binary
                                 (attachment id is-binary read! #f get-position set-position! close)))

           (define (make-output id write! get-position set-position! close)
             (check-procedure write!)
             (%open-custom-output is-binary (attachment id is-binary #f (drainer is-binary write!)
                                                        get-position set-position! close)))

           (define (make-both id read! write! get-position set-position! close)
             (check-procedure read!)
             (check-procedure write!)
             (let ((custom (attachment id is-binary read! (drainer is-binary write!)
                                       get-position set-position! close)))
               (%join-ports (%open-custom-input is-binary custom)
                            (%open-custom-output is-binary custom))))))))

    (define-custom-ports #t
      make-custom-binary-input-port make-custom-binary-output-port make-custom-binary-input/output-port)

    (define-custom-ports #f
      make-custom-textual-input-port make-custom-textual-output-port
      make-custom-textual-input/output-port)))
