;;; The directives of `format` that print one argument in a field. Each takes the directive's list
;;; of parameters, where #f stands for one that was left out.

(define-library (schemec script fields)
  (export parameter-count add-object! add-integer! add-fixed! add-money! add-exponential!
          add-general!)
  (import (schemec syntax) (only (schemec lists) list)
          (schemec format buffers) (schemec format decimals)
          (schemec script printer))
  (begin
    (define (parameter parameters index)
      (and (%pair? parameters)
           (if (%eq? index 0) (%car parameters) (parameter (%cdr parameters) (%fx- index 1)))))

    (define (parameter-count parameters index default)
      (let ((count (parameter parameters index)))
        (cond ((%not count) default)
              ((and (%fixnum? count) (%fx-below? count 1000000000)) count)
              (else (%fail "a count as the parameter of a directive" count)))))

    (define (parameter-char parameters index default)
      (let ((char (or (parameter parameters index) default)))
        (if (%char? char) char (%fail "a character as the parameter of a directive" char))))

    ;; ~width,step,least,paddingA
    (define (add-object! buffer x written? parameters at?)
      (let ((start (buffer-length buffer)))
        (if written? (add-for-reader! buffer x) (add-for-people! buffer x))
        (let* ((size (%fx- (buffer-length buffer) start))
               (width (parameter-count parameters 0 0))
               (step (parameter-count parameters 1 1))
               (padding (parameter-char parameters 3 #\space))
               (total (do ((total (%fx+ size (parameter-count parameters 2 0)) (%fx+ total step)))
                          ((or (%fx<= width total) (%eq? step 0)) total))))
          (if at?
              (pad-left! buffer start total padding)
              (add-repeated! buffer padding (%fx- total size))))))

    (define (add-sign! buffer negative? always?)
      (cond (negative? (add-char! buffer #\-))
            (always? (add-char! buffer #\+))))

    (define (add-grouped! buffer digits separator size)
      (do ((index 0 (%fx+ index 1)))
          ((%eq? index (%string-length digits)))
        (when (and (%fx< 0 index) (%fx< 0 size)
                   (%eq? (%fx-remainder (%fx- (%string-length digits) index) size) 0))
          (add-char! buffer separator))
        (add-char! buffer (%string-ref digits index))))

    (define (numeral n radix)
      (if (%fx< 10 radix) (%string-upcase (%number->string n radix)) (%number->string n radix)))

    ;; ~width,padding,separator,groupD
    (define (add-integer! buffer x radix parameters colon? at?)
      (let ((start (buffer-length buffer)))
        (cond ((and (%exact-integer? x) (or colon? at?))
               (add-sign! buffer (%< x 0) at?)
               (add-grouped! buffer (numeral (if (%< x 0) (%- 0 x) x) radix)
                             (parameter-char parameters 2 #\,)
                             (if colon? (parameter-count parameters 3 3) 0)))
              ((and (%number? x) (%not-eq? radix 10)) (add-string! buffer (numeral x radix)))
              (else (add-for-people! buffer x)))
        (pad-left! buffer start (parameter-count parameters 0 0) (parameter-char parameters 1 #\space))))

    ;; The integer nearest to `size` times ten to the `power`, where a tie goes up. Floating point
    ;; gives it, unless the product is large or so near to a tie that its error could matter.
    (define (scaled size power)
      (let* ((product (if (%fx-below? power 16)
                          (%fl* size (%real->flonum (%integer-expt 10 power)))
                          +inf.0))
             (nearest (%fl-round product)))
        (if (and (%fl< product 1e12) (%fl< (%fl-abs (%fl- product nearest)) .499))
            (%flonum->fixnum nearest)
            (%cold (%exact-floor (%+ (%* (%flonum->exact size) (%expt 10 power)) 1/2))))))

    ;; Adds the sign of `x`, has `add-size!` add the rest if it is finite, and pads it all.
    (define-syntax with-real
      (syntax-rules ()
        ((_ (size x) buffer at? width padding add-size!)
         (let* ((start (buffer-length buffer))
                (value (if (%real? x) (%real->flonum x) (%fail "a real number for the directive" x)))
                (size (%fl-abs value)))
           (cond ((%fl< size +inf.0) (add-sign! buffer (sign-bit? value) at?) add-size!)
                 (else (add-written! buffer value)))
           (pad-left! buffer start width padding)))))

    (define (at-least least n) (if (%fx< n least) least n))

    ;; ~width,places,scale,overflow,paddingF. Without `places`, it prints those that the number
    ;; needs, or as many as fit. The zero before the point goes if only that makes it fit.
    (define (add-fixed! buffer x parameters at?)
      (let* ((start (buffer-length buffer))
             (width (parameter-count parameters 0 #f))
             (scale (parameter-count parameters 2 0)))
        (define (add-fraction! n places)
          (let ((tight? (and width (%fx< 0 places)
                             (%fx< width (%fx+ (%fx- (buffer-length buffer) start) (%fx+ places 2))))))
            (add-scaled! buffer n places (if tight? 0 1))))
        (define (add-shortest! size)
          (let*-values (((digits power) (decimal-parts size))
                        ((whole) (%fx+ (%fx+ power scale) 1))
                        ((needed) (%fx- (%string-length digits) whole))
                        ((places) (at-least 1 needed))
                        ((room) (and width (%fx- (%fx- width (%fx- (buffer-length buffer) start))
                                                 (%fx+ (at-least 0 whole) 1)))))
            (if (and room (%fx<= room places))
                (do ((n (scaled size (%fx+ (at-least 0 room) scale)) (%quotient n 10))
                     (places (at-least 0 room) (%fx- places 1)))
                    ((or (%fx<= places 1) (%not-eq? (%remainder n 10) 0)) (add-fraction! n places)))
                (add-scaled! buffer
                             (%* (%string->number digits 10) (%integer-expt 10 (%fx- places needed)))
                             places 1))))
        (with-real (size x) buffer at? (or width 0) (parameter-char parameters 4 #\space)
          (let ((places (parameter-count parameters 1 #f)))
            (if places (add-fraction! (scaled size (%fx+ places scale)) places) (add-shortest! size))))
        (when (and width (parameter parameters 3) (%fx< width (%fx- (buffer-length buffer) start)))
          (take-text! buffer start)
          (add-repeated! buffer (parameter-char parameters 3 #f) width))))

    ;; ~places,digits,width,padding$
    (define (add-money! buffer x parameters at?)
      (with-real (size x) buffer at? (parameter-count parameters 2 0)
                 (parameter-char parameters 3 #\space)
        (let ((places (parameter-count parameters 0 2)))
          (add-scaled! buffer (scaled size places) places (parameter-count parameters 1 1)))))

    ;; ~width,places,exponent-digitsE
    (define (add-exponential! buffer x parameters at?)
      (when (parameter parameters 3) (%fail "at most three parameters for the directive E" parameters))
      (with-real (size x) buffer at? (parameter-count parameters 0 0) #\space
        (let*-values (((digits power) (decimal-parts size))
                      ((places) (parameter-count parameters 1
                                                 (at-least 1 (%fx- (%string-length digits) 1))))
                      ((n) (scaled size (%fx- places power)))
                      ((carried?) (%<= (%integer-expt 10 (%fx+ places 1)) n))
                      ((power) (if carried? (%fx+ power 1) power)))
          (add-scaled! buffer (if carried? (%quotient n 10) n) places 1)
          (add-char! buffer #\e)
          (add-sign! buffer (%fx< power 0) #t)
          (add-digits! buffer (at-least power (%fx- 0 power)) (parameter-count parameters 2 1)))))

    ;; ~width,places,exponent-digitsG, where `places` counts significant digits. It is F if the point
    ;; falls within them, with spaces where a field would have had the exponent, and otherwise E.
    (define (add-general! buffer x parameters at?)
      (let*-values (((size) (if (%real? x) (%fl-abs (%real->flonum x)) +inf.0))
                    ((digits power) (decimal-parts (if (%fl< size +inf.0) size 1e-9)))
                    ((whole) (%fx+ power 1))
                    ((significant) (parameter-count parameters 1
                                                    (at-least (%string-length digits)
                                                              (if (%fx< whole 7) whole 7))))
                    ((width) (parameter-count parameters 0 #f))
                    ((gap) (%fx+ (parameter-count parameters 2 2) 2)))
        (cond ((and (%fx<= 0 whole) (%fx<= whole significant))
               (add-fixed! buffer x
                           (list (and width (at-least 0 (%fx- width gap))) (%fx- significant whole))
                           at?)
               (when width (add-repeated! buffer #\space gap)))
              (else (add-exponential! buffer x parameters at?)))))))
