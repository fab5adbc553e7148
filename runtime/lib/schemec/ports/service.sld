;;; What finishes an operation that the runtime cannot: one on a custom port, on a port that goes
;;; both ways, or on one whose transcoder raises errors. See runtime/src/port/custom.rs.

(define-library (schemec ports service)
  (export enable-service! make-custom custom-of custom-position custom-seek
          open-half movable? locate relocate! raise-invalid-position)
  (import (schemec syntax) (schemec errors) (schemec ports)
          (only (rnrs conditions) condition make-message-condition make-irritants-condition)
          (schemec conditions io))
  (begin
    ;; The attachment of a custom port. Each field is a procedure, or #f if the port cannot do that.
    ;; All but `close` take the half of the port that is at work.
    (define-record-type custom
      (make-custom feed drain position seek close)
      custom?
      (feed custom-feed)
      (drain custom-drain)
      (position custom-position)
      (seek custom-seek)
      (close custom-close))

    (define (custom-of port) (%port-attachment (%port-half port #f)))

    (define (enable-service!) (set-port-service! serve close))

    (define (both-ways? port) (and (%input-port? port) (%output-port? port)))

    (define (raise-with kind message . irritants)
      (raise (condition kind (make-message-condition message) (make-irritants-condition irritants))))

    (define (raise-invalid-position position)
      (raise-with (make-i/o-invalid-position-error position) "the port has no such position" position))

    ;; `attempt` has just failed on `port`. This gives what it should have given, or #f if it is beyond help.
    (define (serve port is-output attempt)
      (let retry ((half port))
        (let ((request (%take-port-request)))
          (cond ((%fixnum? request)
                 ((custom-feed (custom-of half)) half request)
                 (or (attempt half) (retry half)))
                ((%eq? request #t) ((custom-drain (custom-of half)) half) #t)
                ((%char? request)
                 (raise-with (make-i/o-encoding-error port request) "the port cannot encode" request))
                ((%null? request)
                 (raise-with (make-i/o-decoding-error port) "the port has bytes that encode no character"))
                ((and (both-ways? half) (%port-open? half))
                 (let ((half (turn port is-output)))
                   (or (attempt half) (retry half))))
                (else #f)))))

    (define (finish-output port attempt)
      (unless (or (attempt port) (serve port #t attempt)) (raise-system-failure)))

    (define (flush port) (finish-output port (lambda (port) (%flush-port port))))

    ;; Gives one half of a port that goes both ways, once the other is out of its way.
    (define (turn port is-output)
      (let ((input (%port-half port #f))
            (output (%port-half port #t)))
        (cond ((%not is-output) (flush output) input)
              (else (when (and (%fx< 0 (%port-lookahead input)) (movable? input))
                      (relocate! input (locate input)))
                    output))))

    (define (close port)
      (when (%port-open? port)
        (when (both-ways? port)
          (%close-port port)
          (unless (%close-port (%port-half port #f)) (raise-system-failure)))
        (finish-output (%port-half port #t) (lambda (half) (%close-port half)))
        (let* ((custom (custom-of port))
               (close (and custom (custom-close custom))))
          (when close (close)))))

    ;;; Positions

    ;; The half of `port` that has its position.
    (define (open-half port)
      (unless (%port-open? port) (%fail "an open port" port))
      (if (both-ways? port) (turn port #f) port))

    (define (movable? half)
      (let ((custom (custom-of half)))
        (if custom (and (custom-position custom) (custom-seek custom)) (%port-position half))))

    (define (locate half)
      (let ((custom (custom-of half)))
        (cond ((and custom (custom-position custom)) => (lambda (position) (position half)))
              ((and (%not custom) (%port-position half)))
              (else (%fail "a port that has a position" half)))))

    (define (relocate! half position)
      (let ((custom (custom-of half)))
        (unless (if custom (custom-seek custom) (%port-position half))
          (%fail "a port whose position can be set" half))
        (when (%output-port? half) (flush half))
        (cond (custom ((custom-seek custom) half position))
              ((%not (and (%exact-integer? position) (%<= 0 position))) (%fail "a position" position))
              ((%not (and (%fixnum? position) (%seek-port half position)))
               (raise-invalid-position position)))))))
