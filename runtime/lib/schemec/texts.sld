;;; The type of immutable texts. A text holds a string that nothing else refers to.

(define-library (schemec texts)
  (export text? textual? as-text text-string string-of)
  (import (schemec syntax))
  (begin
    (define-record-type text
      (as-text string)
      text?
      (string text-string))

    (define (textual? object) (or (text? object) (%string? object)))

    (define (string-of textual)
      (cond ((text? textual) (text-string textual))
            ((%string? textual) textual)
            (else (%fail "a text or a string" textual))))))
