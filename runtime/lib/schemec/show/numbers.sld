;;; Formatters of numbers. Digits are rounded from a number's exact value, with ties to even.

(define-library (schemec show numbers)
  (export numeric numeric/comma numeric/si numeric/fitted readable-number)
  (import (scheme base) (only (schemec numbers) real-part imag-part) (schemec defaults)
          (schemec show state) (schemec show sequences))
  (begin
    ;; The `sign-rule` is #f, #t for a plus sign, or two strings to go around a negative number. The
    ;; `comma-rule` is #f, the size of a group of digits, or a list of sizes whose last repeats.
    (define-record-type style
      (make-style radix precision sign-rule comma-rule comma point)
      style?
      (radix style-radix)
      (precision style-precision)
      (sign-rule style-sign-rule)
      (comma-rule style-comma-rule)
      (comma style-comma)
      (point style-point))

    (define (checked-style radix precision sign-rule comma-rule comma point)
      (define (as-string mark) (if (char? mark) (string mark) mark))
      (define (partner mark default other) (if (equal? (as-string mark) default) other default))
      (unless (and (exact-integer? radix) (<= 2 radix 36)) (%fail "a radix from 2 to 36" radix))
      (unless (or (not precision) (and (exact-integer? precision) (>= precision 0)))
        (%fail "a precision that is not negative" precision))
      (make-style radix precision sign-rule comma-rule
                  (if comma (as-string comma) (partner point "," "."))
                  (if point (as-string point) (partner comma "." ","))))

    (define all-digits "0123456789abcdefghijklmnopqrstuvwxyz")

    (define (digits integer radix)
      (if (memv radix '(2 8 10 16))
          (number->string integer radix)
          (let loop ((rest integer) (chars '()))
            (let ((chars (cons (string-ref all-digits (remainder rest radix)) chars)))
              (if (< rest radix) (list->string chars) (loop (quotient rest radix) chars))))))

    (define (grouped digits style)
      (let loop ((end (string-length digits)) (rule (style-comma-rule style)) (parts '()))
        (let ((size (if (pair? rule) (car rule) rule)))
          (unless (or (not rule) (and (exact-integer? size) (> size 0)))
            (%fail "a positive number of digits between commas" size))
          (if (and size (< size end))
              (loop (- end size)
                    (if (and (pair? rule) (pair? (cdr rule))) (cdr rule) rule)
                    (cons (style-comma style) (cons (substring digits (- end size) end) parts)))
              (apply string-append (substring digits 0 end) parts)))))

    ;; Gives the fewest places, but at least one, that tell a flonum from all others.
    (define (places-needed flonum radix)
      (do ((places 1 (+ places 1))
           (scale radix (* scale radix)))
          ((= (inexact (/ (round (* (exact flonum) scale)) scale)) flonum) places)))

    ;; Gives the text of a finite number that is not negative: what precedes the point, and the rest.
    (define (unsigned-parts number style)
      (define radix (style-radix style))
      (define (whole integer) (grouped (digits integer radix) style))
      (define (fixed places)
        (let*-values (((scale) (expt radix places))
                      ((units fraction) (floor/ (round (* (exact number) scale)) scale)))
          (values (whole units)
                  (if (= places 0)
                      ""
                      (string-append (style-point style)
                                     (string-copy (digits (+ scale fraction) radix) 1))))))
      (cond ((style-precision style) => fixed)
            ((exact-integer? number) (values (whole number) ""))
            ((exact? number)
             (values (whole (numerator number)) (string-append "/" (whole (denominator number)))))
            ((= radix 10)
             (let* ((text (number->string number))
                    (end (do ((index 0 (+ index 1)))
                             ((memv (string-ref text index) '(#\. #\e)) index))))
               (values (grouped (substring text 0 end) style)
                       (if (eq? (string-ref text end) #\.)
                           (string-append (style-point style) (string-copy text (+ end 1)))
                           (string-copy text end)))))
            (else (fixed (places-needed number radix)))))

    (define (real-parts number style sign-rule)
      (if (rational? number)
          (let ((minus? (or (< number 0) (eqv? number -0.0))))
            (let-values (((head tail) (unsigned-parts (abs number) style)))
              (cond ((not minus?) (values (if (eq? sign-rule #t) (string-append "+" head) head) tail))
                    ((pair? sign-rule)
                     (values (string-append (car sign-rule) head)
                             (string-append tail (cdr sign-rule))))
                    (else (values (string-append "-" head) tail)))))
          (values (number->string number) "")))

    ;; The point is put in column `alignment`, counting from 1, unless that is #f.
    (define (number-text number style alignment)
      (let-values (((head tail) (real-parts (real-part number) style (style-sign-rule style))))
        (string-append (make-string (if alignment (max 0 (- alignment 1 (string-length head))) 0)
                                    #\space)
                       head
                       tail
                       (if (real? number)
                           ""
                           (let-values (((head tail) (real-parts (imag-part number) style #t)))
                             (string-append head tail "i"))))))

    ;; Gives text that `read` accepts, in the radix and precision of `state` where that can be.
    (define (readable-number number state)
      (let* ((radix (state-ref state 'radix))
             (precision (state-ref state 'precision))
             (prefix (assv radix '((2 . "#b") (8 . "#o") (16 . "#x")))))
        (cond ((and prefix (exact? number))
               (string-append (cdr prefix) (number->string number radix)))
              ((and precision (eqv? radix 10))
               (number-text number (checked-style 10 precision #f #f #f #f) #f))
              (else (number->string number)))))

    (define-with-defaults (numeric number)
        ((radix #f) (precision #f) (sign-rule #f) (comma-rule #f) (comma #f) (point #f))
      (%check (%number? number) "a number")
      (formatter
       (lambda (state)
         (define (setting given name) (or given (state-ref state name)))
         (emit! state
                (number-text number
                             (checked-style (setting radix 'radix) (setting precision 'precision)
                                            (setting sign-rule 'sign-rule)
                                            (setting comma-rule 'comma-rule)
                                            (setting comma 'comma-sep) (setting point 'decimal-sep))
                             (state-ref state 'decimal-align))))))

    (define-with-defaults (numeric/comma number) ((radix #f) (precision #f) (sign-rule #f))
      (fn (comma-rule) (numeric number radix precision sign-rule (or comma-rule 3))))

    (define-with-defaults (numeric/si number) ((base 1024) (separator ""))
      (define (tenths value) (/ (round (* value 10)) 10))
      (define (finish value prefix)
        (each (numeric (tenths value) 10 (if (integer? (tenths value)) 0 1)) separator prefix))
      (unless (and (rational? base) (> base 1)) (%fail "a base above 1" base))
      (%check (%real? number) "a real number")
      (if (rational? number)
          (let scale ((value (exact number))
                      (prefix "")
                      (larger (if (= base 1024)
                                  '("Ki" "Mi" "Gi" "Ti" "Pi" "Ei" "Zi" "Yi")
                                  '("k" "M" "G" "T" "P" "E" "Z" "Y")))
                      (smaller (if (= base 1024) '() '("m" "\xB5;" "n" "p" "f" "a" "z" "y"))))
            (cond ((and (pair? larger) (>= (abs (tenths value)) base))
                   (scale (/ value (exact base)) (car larger) (cdr larger) '()))
                  ((and (pair? smaller) (not (zero? value))
                        (< (abs (tenths (* value (exact base)))) base))
                   (scale (* value (exact base)) (car smaller) '() (cdr smaller)))
                  (else (finish value prefix))))
          (each (numeric number) separator)))

    (define-with-defaults (numeric/fitted width number)
        ((radix #f) (precision #f) (sign-rule #f) (comma-rule #f) (comma #f) (point #f))
      (define (hashes count) (make-string count #\#))
      (call-with-output
       (numeric number radix precision sign-rule comma-rule comma point)
       (lambda (text)
         (fn ((default-precision precision) comma-sep decimal-sep)
           (let ((places (or precision default-precision 0))
                 (style (checked-style 10 #f #f #f (or comma comma-sep) (or point decimal-sep))))
             (cond ((<= (string-length text) width) text)
                   ((< 0 places width)
                    (each (hashes (- width places 1)) (style-point style) (hashes places)))
                   (else (hashes width))))))))))
