;;; Formatters that pad, trim and escape.

(define-library (schemec show fitting)
  (export padded padded/right padded/both trimmed trimmed/right trimmed/both trimmed/lazy
          fitted fitted/right fitted/both escaped maybe-escaped prefix-within)
  (import (scheme base) (schemec arguments) (schemec defaults)
          (schemec show state) (schemec show sequences))
  (begin
    ;; `left-share` gives the part of the padding that goes before the text.
    (define (pad width objects left-share)
      (%check (%fixnum? width) "a width")
      (formatter (lambda (state)
                   (let* ((text (output-of state (each-in-list objects)))
                          (missing (max 0 (- width (width-of state text)))))
                     (emit-padding! state (left-share missing))
                     (emit! state text)
                     (emit-padding! state (- missing (left-share missing)))))))

    (define (half count) (quotient count 2))

    (define (padded width . objects) (pad width objects values))
    (define (padded/both width . objects) (pad width objects half))

    (define (padded/right width . objects)
      (%check (%fixnum? width) "a width")
      (fn (col) (each (each-in-list objects) (space-to (+ col width)))))

    ;; Gives the longest of the parts of `text`, which `part` gives by length, that fits in `width`.
    (define (longest-within state text width part)
      (let search ((low 0) (high (string-length text)))
        (if (= low high)
            (part low)
            (let ((middle (half (+ low high 1))))
              (if (<= (width-of state (part middle)) width)
                  (search middle high)
                  (search low (- middle 1)))))))

    (define (prefix-within state text width)
      (longest-within state text width (lambda (count) (substring text 0 count))))

    (define (suffix-within state text width)
      (longest-within state text width
                      (lambda (count) (string-copy text (- (string-length text) count)))))

    (define (trim width objects left? right?)
      (check-count width)
      (formatter
       (lambda (state)
         (let* ((text (output-of state (each-in-list objects)))
                (full (width-of state text)))
           (emit! state (if (<= full width) text (shortened state text full width left? right?)))))))

    (define (shortened state text full width left? right?)
      (let* ((ellipsis (output-of state (or (state-ref state 'ellipsis) "")))
             (before (if left? ellipsis ""))
             (after (if right? ellipsis ""))
             (room (- width (width-of state before) (width-of state after)))
             (cut-left (cond ((not left?) 0) (right? (half (- full room))) (else (- full room)))))
        (when (< room 0) (%fail "a width of at least ~a, for the ellipsis" width (- width room)))
        (string-append before
                       (prefix-within state (suffix-within state text (- full cut-left)) room)
                       after)))

    (define (trimmed width . objects) (trim width objects #t #f))
    (define (trimmed/right width . objects) (trim width objects #f #t))
    (define (trimmed/both width . objects) (trim width objects #t #t))

    (define (trimmed/lazy width . objects)
      (check-count width)
      (formatter
       (lambda (state)
         (call/cc
          (lambda (stop)
            (define room width)
            (define (take! text)
              (let ((needed (width-of state text)))
                (when (> needed room)
                  (emit! state (prefix-within state text room))
                  (stop #f))
                (set! room (- room needed))
                (emit! state text)))
            (let ((copy (diverted state take!)))
              (run-formatter copy (each-in-list objects))
              (adopt-variables! state copy)))))))

    (define (fitted width . objects) (padded width (trim width objects #t #f)))
    (define (fitted/right width . objects) (padded/right width (trim width objects #f #t)))
    (define (fitted/both width . objects) (padded/both width (trim width objects #t #t)))

    (define (no-renaming char) #f)

    (define-with-defaults (escaped text) ((quote-char #\") (escape-char #\\) (rename no-renaming))
      (call-with-output
       text
       (lambda (text)
         (let ((port (open-output-string)))
           (string-for-each (lambda (char)
                              (let ((name (if (or (eq? char quote-char) (eq? char escape-char))
                                              char
                                              (rename char))))
                                (when name (write-char (or escape-char quote-char) port))
                                (write-char (or name char) port)))
                            text)
           (get-output-string port)))))

    (define-with-defaults (maybe-escaped text special?)
        ((quote-char #\") (escape-char #\\) (rename no-renaming))
      (define (needs-quotes? char)
        (or (eq? char quote-char) (eq? char escape-char) (rename char) (special? char)))
      (call-with-output
       text
       (lambda (text)
         (let search ((index 0))
           (cond ((= index (string-length text)) text)
                 ((needs-quotes? (string-ref text index))
                  (each quote-char (escaped text quote-char escape-char rename) quote-char))
                 (else (search (+ index 1))))))))))
