;;; What Chez Scheme, MIT Scheme and Guile have for characters, strings and symbols.

(define-library (schemec script strings)
  (export char- string-head string-tail string-search-forward string-split symbol-append symbol<?)
  (import (schemec syntax) (schemec arguments) (schemec lists) (schemec mapping) (schemec strings))
  (begin
    (define (char- a b) (%fx- (%char->fixnum a) (%char->fixnum b)))

    (define (string-head text end) (substring text 0 end))
    (define (string-tail text start) (string-copy text start))

    (define (occurs-at? part text start)
      (let next ((index 0))
        (or (%eq? index (%string-length part))
            (and (%fx< (%fx+ start index) (%string-length text))
                 (%eq? (%string-ref part index) (%string-ref text (%fx+ start index)))
                 (next (%fx+ index 1))))))

    (define (string-search-forward part text start)
      (check-range start (%string-length text) (%string-length text))
      (let search ((index start))
        (cond ((occurs-at? part text index) index)
              ((%fx< index (%string-length text)) (search (%fx+ index 1)))
              (else #f))))

    ;; `size-at` gives the length of the delimiter at an index, or #f.
    (define (split text size-at)
      (let next ((start 0) (index 0) (fields '()))
        (cond ((%eq? index (%string-length text)) (reverse (%cons (%substring text start index) fields)))
              ((size-at index)
               => (lambda (size)
                    (let ((after (%fx+ index size)))
                      (next after after (%cons (%substring text start index) fields)))))
              (else (next start (%fx+ index 1) fields)))))

    ;; A delimiter is a character, a predicate or a string, and empty fields are kept. With none, the
    ;; fields are the words between white space.
    (define string-split
      (case-lambda
        ((text)
         (do ((fields (reverse (string-split text (lambda (char) (%char-whitespace? char)))) (%cdr fields))
              (words '() (if (%equal? (%car fields) "") words (%cons (%car fields) words))))
             ((%null? fields) words)))
        ((text delimiter)
         (cond ((%char? delimiter)
                (split text (lambda (index) (and (%eq? (%string-ref text index) delimiter) 1))))
               ((%procedure? delimiter)
                (split text (lambda (index) (and (delimiter (%string-ref text index)) 1))))
               ((and (%string? delimiter) (%fx< 0 (%string-length delimiter)))
                (split text (lambda (index)
                              (and (occurs-at? delimiter text index) (%string-length delimiter)))))
               (else (%fail "a character, a predicate or a string that is not empty" delimiter))))))

    (define (symbol-append . symbols)
      (%string->symbol (%join-strings (map (lambda (symbol) (%symbol->string symbol)) symbols))))

    (define-comparison (symbol<? a b) (%string-less? (%symbol->string a) (%symbol->string b)))))
