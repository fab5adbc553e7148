;;; Data as Chez Scheme prints them, for `format` and its kin. The differences from `display` and
;;; `write` are in flonums, quotations, boxes, and the unspecified and end-of-file objects.

(define-library (schemec script printer)
  (export add-for-people! add-for-reader! decimal-parts)
  (import (schemec syntax) (srfi 111) (schemec format buffers) (schemec format decimals)
          (only (schemec format pretty) abbreviation))
  (begin
    ;; Gives the shortest digits of a flonum that is finite and not negative, and the power of ten of
    ;; the first.
    (define (decimal-parts x)
      (let ((text (%number->string x 10)) (digits (make-buffer)))
        (let next ((index 0) (power -1) (whole? #t) (zeros 0))
          (define (finish shift)
            (if (%eq? (buffer-length digits) 0)
                (%values "0" 0)
                (%values (buffer->string digits) (%fx+ power shift))))
          (if (%eq? index (%string-length text))
              (finish 0)
              (let ((char (%string-ref text index)) (index (%fx+ index 1)))
                (cond ((%eq? char #\e)
                       (finish (%string->number (%substring text index (%string-length text)) 10)))
                      ((%eq? char #\.) (next index power #f zeros))
                      ((and (%eq? char #\0) (%eq? (buffer-length digits) 0))
                       (next index (if whole? power (%fx- power 1)) whole? 0))
                      (else (unless (%eq? char #\0)
                              (add-repeated! digits #\0 zeros)
                              (add-char! digits char))
                            (next index (if whole? (%fx+ power 1) power) whole?
                                  (if (%eq? char #\0) (%fx+ zeros 1) 0)))))))))

    (define (add-flonum! buffer x)
      (let ((size (%fl-abs x)))
        (if (or (and (%fl< 0. size) (%fl< size 1e-3)) (and (%fl<= 1e10 size) (%fl< size +inf.0)))
            (let-values (((digits power) (decimal-parts size)))
              (when (sign-bit? x) (add-char! buffer #\-))
              (add-char! buffer (%string-ref digits 0))
              (when (%fx< 1 (%string-length digits))
                (add-char! buffer #\.)
                (add-string! buffer (%substring digits 1 (%string-length digits))))
              (add-char! buffer #\e)
              (add-written! buffer power))
            (add-written! buffer x))))

    (define (add-plainly! buffer x written?)
      (if written? (add-written! buffer x) (add-displayed! buffer x)))

    ;; Each element uses one unit of `fuel`. Gives what is left, which is negative if it ran out.
    (define (add-within! buffer x written? fuel)
      (define (after prefix x fuel)
        (add-string! buffer prefix)
        (add-within! buffer x written? fuel))
      (define (close fuel) (add-char! buffer #\)) fuel)
      (let ((fuel (%fx- fuel 1)))
        (cond ((%fx< fuel 0) fuel)
              ((%pair? x)
               (let ((prefix (and (%not written?) (abbreviation x))))
                 (if prefix
                     (after prefix (%car (%cdr x)) fuel)
                     (let next ((rest (%cdr x)) (fuel (after "(" (%car x) fuel)))
                       (cond ((or (%null? rest) (%fx< fuel 0)) (close fuel))
                             ((%pair? rest) (next (%cdr rest) (after " " (%car rest) fuel)))
                             (else (close (after " . " rest fuel))))))))
              ((%vector? x)
               (add-string! buffer "#(")
               (do ((index 0 (%fx+ index 1))
                    (fuel fuel (after (if (%eq? index 0) "" " ") (%vector-ref x index) fuel)))
                   ((or (%eq? index (%vector-length x)) (%fx< fuel 0)) (close fuel))))
              ((box? x) (after "#&" (unbox x) fuel))
              (else (cond ((%flonum? x) (add-flonum! buffer x))
                          ((%null? x) (add-string! buffer "()"))
                          ((%boolean? x) (add-string! buffer (if x "#t" "#f")))
                          ((%eof? x) (add-string! buffer "#!eof"))
                          ((%eq? x (if #f #f)) (add-string! buffer "#<void>"))
                          (else (add-plainly! buffer x written?)))
                    fuel))))

    (define fuel-for-most-data 10000)

    ;; A datum has no more elements than `write` prints characters, unless it is circular. Then it
    ;; is printed as `write` or `display` would, with labels.
    (define (add-datum! buffer x written?)
      (let ((start (buffer-length buffer)))
        (when (%fx< (add-within! buffer x written? fuel-for-most-data) 0)
          (take-text! buffer start)
          (add-written! buffer x)
          (when (%fx< (add-within! buffer x written? (%string-length (take-text! buffer start))) 0)
            (take-text! buffer start)
            (add-plainly! buffer x written?)))))

    (define (add-for-people! buffer x)
      (if (or (%string? x) (%fixnum? x)) (add-displayed! buffer x) (add-datum! buffer x #f)))

    (define (add-for-reader! buffer x) (add-datum! buffer x #t))))
