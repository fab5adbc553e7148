;;; Numbers as text with a given count of decimal places.

(define-library (schemec format decimals)
  (export add-scaled! pad-left! exact-from-text sign-bit?)
  (import (schemec syntax) (schemec format buffers))
  (begin
    (define (sign-bit? x) (or (%fl< x 0.) (%eqv? x -0.)))

    ;; The exact value of a decimal numeral.
    (define (exact-from-text text) (%string->number (%string-append "#e" text) 10))

    ;; Adds the digits of the natural number `n`, with a point before the last `places` of them, and
    ;; at least `least` digits before the point.
    (define (add-scaled! buffer n places least)
      (let ((start (buffer-length buffer)))
        (add-written! buffer n)
        (pad-left! buffer start (%fx+ places least) #\0)
        (let ((fraction (take-text! buffer (%fx- (buffer-length buffer) places))))
          (add-char! buffer #\.)
          (add-string! buffer fraction))))

    ;; Pads the text from `start` on to `width` characters.
    (define (pad-left! buffer start width padding)
      (let ((lacking (%fx- width (%fx- (buffer-length buffer) start))))
        (when (%fx< 0 lacking)
          (let ((text (take-text! buffer start)))
            (add-repeated! buffer padding lacking)
            (add-string! buffer text)))))))
