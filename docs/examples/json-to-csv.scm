;;; Reads a JSON array of objects, and writes it as CSV with a column for each key.

(import (scheme base) (srfi 1) (srfi 28) (srfi 180)
        (only (srfi 152) string-index string-join string-split))

(define (text-of value)
  (cond ((string? value) value)
        ((json-null? value) "")
        (else (let ((port (open-output-string)))
                (json-write value port)
                (get-output-string port)))))

(define (quoted text)
  (if (string-index text (lambda (char) (memv char '(#\, #\" #\newline #\return))))
      (format "\"~a\"" (string-join (string-split text "\"") "\"\""))
      text))

(define (cell row key) (text-of (cond ((assq key row) => cdr) (else 'null))))

(define (write-row texts)
  (format #t "~a~%" (string-join (map quoted texts) ",")))

(define rows (vector->list (json-read)))
(define keys (delete-duplicates (map car (concatenate rows))))

(write-row (map symbol->string keys))
(for-each (lambda (row) (write-row (map (lambda (key) (cell row key)) keys))) rows)
