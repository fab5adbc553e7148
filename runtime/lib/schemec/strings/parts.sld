;;; Taking strings apart.

(define-library (schemec strings parts)
  (export string-take string-drop string-take-right string-drop-right
          string-take-while string-take-while-right string-drop-while string-drop-while-right
          string-span string-break string-trim string-trim-right string-trim-both
          string-segment string-split check-grammar)
  (import (schemec syntax) (schemec arguments) (schemec defaults) (only (schemec lists) reverse)
          (only (schemec unicode) char-whitespace?)
          (only (schemec strings characters) scan-forward scan-backward)
          (only (schemec strings substrings) find-substring))
  (begin
    ;; Checks a count of a string's characters, and gives the count of the others.
    (define (all-but count string)
      (let ((length (%string-length string)))
        (unless (%fx-below? count (%fx+ length 1)) (%fail "a count from 0 to ~a" count length))
        (%fx- length count)))

    (define (string-take string count)
      (all-but count string)
      (%substring string 0 count))

    (define (string-drop string count)
      (all-but count string)
      (%substring string count (%string-length string)))

    (define (string-take-right string count)
      (%substring string (all-but count string) (%string-length string)))

    (define (string-drop-right string count)
      (%substring string 0 (all-but count string)))

    (define-ranged (string-take-while string criterion) (start end (%string-length string))
      (%substring string start (scan-forward string criterion #f start end)))

    (define-ranged (string-drop-while string criterion) (start end (%string-length string))
      (%substring string (scan-forward string criterion #f start end) end))

    (define-ranged (string-take-while-right string criterion) (start end (%string-length string))
      (%substring string (scan-backward string criterion #f start end) end))

    (define-ranged (string-drop-while-right string criterion) (start end (%string-length string))
      (%substring string start (scan-backward string criterion #f start end)))

    (define (cut-at index string start end)
      (%values (%substring string start index) (%substring string index end)))

    (define-ranged (string-span string criterion) (start end (%string-length string))
      (cut-at (scan-forward string criterion #f start end) string start end))

    (define-ranged (string-break string criterion) (start end (%string-length string))
      (cut-at (scan-forward string criterion #t start end) string start end))

    (define-syntax define-trim
      (syntax-rules ()
        ((_ (name string criterion start end) form ...)
         (define-with-defaults (name string)
             ((criterion char-whitespace?) (start 0) (end (%string-length string)))
           form ...))))

    (define-trim (string-trim string criterion start end)
      (string-drop-while string criterion start end))

    (define-trim (string-trim-right string criterion start end)
      (string-drop-while-right string criterion start end))

    (define-trim (string-trim-both string criterion start end)
      (check-range start end (%string-length string))
      (string-drop-while-right string criterion (scan-forward string criterion #f start end) end))

    (define (string-segment string size)
      (unless (%fx< 0 size) (%fail "a positive length" size))
      (let ((end (%string-length string)))
        (let loop ((start 0) (parts '()))
          (if (%fx< start end)
              (let ((next (if (%fx< size (%fx- end start)) (%fx+ start size) end)))
                (loop next (%cons (%substring string start next) parts)))
              (reverse parts)))))

    (define (check-grammar grammar)
      (case grammar
        ((infix strict-infix prefix suffix) #t)
        (else (%fail "one of infix, strict-infix, prefix and suffix" grammar))))

    ;; Gives the parts from last to first.
    (define (split string delimiter limit start end)
      (let ((width (%string-length delimiter)))
        (let loop ((start start) (splits 0) (parts '()))
          (let ((index (cond ((%eq? splits limit) #f)
                             ((%fx< 0 width) (find-substring string delimiter start end))
                             (else (and (%fx< (%fx+ start 1) end) (%fx+ start 1))))))
            (if index
                (loop (%fx+ index width) (%fx+ splits 1)
                      (%cons (%substring string start index) parts))
                (%cons (%substring string start end) parts))))))

    (define-with-defaults (string-split string delimiter)
        ((grammar 'infix) (limit #f) (start 0) (end (%string-length string)))
      (define (without-empty-first parts side)
        (if (and (%eq? grammar side) (%eq? (%string-length (%car parts)) 0)) (%cdr parts) parts))
      (check-range start end (%string-length string))
      (%check (%string? delimiter) "a string")
      (check-grammar grammar)
      (unless (or (%not limit) (and (%exact-integer? limit) (%<= 0 limit)))
        (%fail "#f or an integer that is not negative" limit))
      (cond ((%fx< start end)
             (let ((parts (without-empty-first (split string delimiter limit start end) 'suffix)))
               (without-empty-first (reverse parts) 'prefix)))
            ((%eq? grammar 'strict-infix) (%fail "a string that is not empty" ""))
            (else '())))))
