;;; SRFI 48: intermediate format strings.

(define-library (srfi 48)
  (export format)
  (import (schemec syntax) (schemec output) (schemec format buffers) (schemec format decimals)
          (schemec format destinations) (schemec format pretty))
  (begin
    (define help
      "(format [port] control argument ...), where the port may be #t or #f
The text is Unicode, and directives may be in either case.
~A     the argument, as `display` prints it
~S     the argument, as `write` prints it
~W     the argument, as `write-shared` prints it
~D     a number in decimal
~X     a number in hexadecimal
~O     a number in octal
~B     a number in binary
~w,dF  a number with d decimal places, or a string, padded to width w
~C     a character
~Y     the argument, pretty-printed
~?     a control string, applied to the list that is the next argument
~K     the same as ~?
~~     a tilde
~T     a tab
~%     a newline
~&     a newline, unless one came last
~_     a space
~H     this text
")

    ;; The power of ten of the first digit of a positive exact number.
    (define (decimal-exponent x)
      (define (digit-count n) (%string-length (%number->string n 10)))
      (let ((exponent (%fx- (digit-count (%exact-numerator x)) (digit-count (%exact-denominator x)))))
        (if (%< (shifted x (%fx- 0 exponent)) 1) (%fx- exponent 1) exponent)))

    (define (shifted x places)
      (if (%fx< places 0)
          (%/ x (%integer-expt 10 (%fx- 0 places)))
          (%* x (%integer-expt 10 places))))

    (define (add-with-exponent! buffer x places)
      (define (digits-for exponent) (%exact-round (shifted x (%fx- places exponent))))
      (let* ((unrounded (decimal-exponent x))
             (carries? (%= (digits-for unrounded) (shifted 10 places)))
             (exponent (if carries? (%fx+ unrounded 1) unrounded)))
        (add-scaled! buffer (digits-for exponent) places 1)
        (add-char! buffer #\e)
        (add-written! buffer exponent)))

    ;; Rounds the digits that `write` would print, to even on a tie.
    (define (add-rounded! buffer x places)
      (let ((size (%fl-abs x)))
        (if (%fl< size +inf.0)
            (let ((value (exact-from-text (%number->string size 10))))
              (when (sign-bit? x) (add-char! buffer #\-))
              (if (or (%eq? value 0) (and (%fl<= 1e-3 size) (%fl< size 1e11)))
                  (add-scaled! buffer (%exact-round (shifted value places)) places 1)
                  (add-with-exponent! buffer value places)))
            (add-written! buffer x))))

    ;; Adds what `write` would print, without the plus sign of an exponent.
    (define (add-unrounded! buffer x)
      (let ((text (%number->string x 10)))
        (do ((index 0 (%fx+ index 1))
             (previous #f (%string-ref text index)))
            ((%eq? index (%string-length text)))
          (unless (and (%eq? previous #\e) (%eq? (%string-ref text index) #\+))
            (add-char! buffer (%string-ref text index))))))

    (define (add-fixed! buffer x width places)
      (let ((start (buffer-length buffer)))
        (cond ((%string? x) (add-string! buffer x))
              ((%not (%number? x)) (%fail "a number or a string for the directive F" x))
              ((%not places) (add-unrounded! buffer x))
              ((%real? x) (add-rounded! buffer (%real->flonum x) places))
              (else (let ((imaginary (%real->flonum (%imaginary-part x))))
                      (add-rounded! buffer (%real->flonum (%real-part x)) places)
                      (when (and (%not (sign-bit? imaginary)) (%fl< imaginary +inf.0))
                        (add-char! buffer #\+))
                      (add-rounded! buffer imaginary places)
                      (add-char! buffer #\i))))
        (pad-left! buffer start width #\space)))

    (define (add-shared! buffer x)
      (let ((port (%open-output-memory #f)))
        (%write-shared x port)
        (add-string! buffer (%get-output-string port))))

    (define (add-formatted! buffer control arguments)
      (define (char-at index)
        (if (%fx< index (%string-length control))
            (%string-ref control index)
            (%fail "a control string that ends with a whole directive" control)))
      (define (first arguments)
        (if (%pair? arguments)
            (%car arguments)
            (%fail "a control string with no more directives than arguments" control)))
      (define (unknown) (%fail "a control string with known directives" control))
      (define (scan index arguments)
        (cond ((%eq? index (%string-length control))
               (unless (%null? arguments) (%fail "no more arguments than directives" arguments)))
              ((%eq? (%string-ref control index) #\~) (directive (%fx+ index 1) arguments))
              (else (add-char! buffer (%string-ref control index))
                    (scan (%fx+ index 1) arguments))))
      (define (fixed index width places arguments)
        (let* ((char (char-at index))
               (digit (%fx- (%char->fixnum char) 48))
               (next (%fx+ index 1)))
          (define (extended n) (if (%fx< n 100000000) (%fx+ (%fx* n 10) digit) (unknown)))
          (cond ((%fx-below? digit 10)
                 (if places
                     (fixed next width (extended places) arguments)
                     (fixed next (extended width) #f arguments)))
                ((and (%eq? char #\,) (%not places)) (fixed next width 0 arguments))
                ((or (%eq? char #\f) (%eq? char #\F))
                 (add-fixed! buffer (first arguments) width places)
                 (scan next (%cdr arguments)))
                (else (unknown)))))
      (define (directive index arguments)
        (define (literal text) (add-string! buffer text) (scan (%fx+ index 1) arguments))
        (define (go-on) (scan (%fx+ index 1) (%cdr arguments)))
        (define (in-radix radix) (add-string! buffer (%number->string (first arguments) radix)) (go-on))
        (case (char-at index)
          ((#\a #\A) (add-displayed! buffer (first arguments)) (go-on))
          ((#\s #\S) (add-written! buffer (first arguments)) (go-on))
          ((#\w #\W) (add-shared! buffer (first arguments)) (go-on))
          ((#\c #\C) (add-char! buffer (first arguments)) (go-on))
          ((#\y #\Y) (add-pretty! buffer (first arguments) add-written! #f) (go-on))
          ((#\d #\D) (in-radix 10))
          ((#\x #\X) (in-radix 16))
          ((#\o #\O) (in-radix 8))
          ((#\b #\B) (in-radix 2))
          ((#\? #\k #\K)
           (let ((inner (first arguments)))
             (add-formatted! buffer inner (first (%cdr arguments)))
             (scan (%fx+ index 1) (%cdr (%cdr arguments)))))
          ((#\%) (literal "\n"))
          ((#\~) (literal "~"))
          ((#\t #\T) (literal "\t"))
          ((#\_) (literal " "))
          ((#\&) (literal (if (and (%fx< 0 (buffer-length buffer)) (%eq? (buffer-column buffer) 0))
                              ""
                              "\n")))
          ((#\h #\H) (literal help))
          (else (fixed index 0 #f arguments))))
      (scan 0 arguments))

    (define (expand control arguments)
      (let ((buffer (make-buffer)))
        (add-formatted! buffer control arguments)
        (buffer->string buffer)))

    (define-format format expand (lambda (control text port) (write-string text port)))))
