;;; The procedures of R6RS that do all that R7RS asks of its own of the same name, and more.

(define-library (schemec r6rs extended)
  (export make-bytevector utf8->string binary-port? as-fill)
  (import (schemec syntax) (schemec arguments))
  (begin
    (define (as-fill fill)
      (if (and (%fixnum? fill) (%fx<= -128 fill) (%fx<= fill 255))
          (%fx-and fill 255)
          (%fail "an exact integer from -128 to 255" fill)))

    (define make-bytevector
      (case-lambda
        ((count) (make-bytevector count 0))
        ((count fill) (check-length count) (%make-bytevector count (as-fill fill)))))

    (define-ranged (utf8->string bytes) (start end (%bytevector-length bytes))
      (%decode-string bytes 1 #f start end))

    ;; The standard ports take bytes too, but in R6RS no port is of both kinds.
    (define (binary-port? x) (and (%binary-port? x) (%not (%textual-port? x))))))
