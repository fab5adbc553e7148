;;; What Chez Scheme, MIT Scheme and Guile have for characters, strings and symbols.

(define-library (schemec script strings)
  (export char- string-head string-tail string-search-forward string-search-backward
          string-search-all string-split symbol-append symbol<? char-ascii? char-name substring-fill!)
  (import (schemec syntax) (schemec arguments) (schemec lists) (schemec mapping) (schemec strings)
          (only (schemec strings substrings) string-contains string-contains-right))
  (begin
    (define (char- a b) (%fx- (%char->fixnum a) (%char->fixnum b)))

    (define (char-ascii? char) (%fx< (%char->fixnum char) 128))

    ;; A character with two names goes by the first.
    (define char-names
      '((space . #\space) (newline . #\newline) (linefeed . #\newline) (tab . #\tab) (return . #\return)
        (nul . #\null) (alarm . #\alarm) (bel . #\alarm) (backspace . #\backspace) (vtab . #\xB)
        (page . #\xC) (esc . #\escape) (delete . #\delete) (rubout . #\delete) (nel . #\x85)
        (ls . #\x2028)))

    ;; Gives the name of a character or the character of a name, or else #f.
    (define (char-name x)
      (cond ((%symbol? x) (cond ((assq x char-names) => cdr) (else #f)))
            ((%char? x)
             (let search ((entries char-names))
               (and (%pair? entries)
                    (if (%eq? (cdar entries) x) (caar entries) (search (%cdr entries))))))
            (else (%fail "a character or a symbol" x))))

    (define (string-head text end) (substring text 0 end))
    (define (string-tail text start) (string-copy text start))
    (define (substring-fill! text start end char) (string-fill! text char start end))

    (define (string-search-forward part text start) (string-contains text part start))

    ;; Gives the index just past the last match that ends by `end`.
    (define (string-search-backward part text end)
      (let ((start (string-contains-right text part 0 end)))
        (and start (%fx+ start (%string-length part)))))

    (define (string-search-all part text)
      (let next ((start 0) (found '()))
        (let ((index (and (%fx<= start (%string-length text)) (string-contains text part start))))
          (if index (next (%fx+ index 1) (%cons index found)) (reverse found)))))

    ;; `find` gives the index of the first delimiter from an index on, or #f. Each has `size`
    ;; characters.
    (define (split text size find)
      (let next ((start 0) (fields '()))
        (let* ((end (find start))
               (fields (%cons (%substring text start (or end (%string-length text))) fields)))
          (if end (next (%fx+ end size) fields) (reverse fields)))))

    (define (split-at-chars text delimiter?)
      (split text 1 (lambda (start)
                      (let search ((index start))
                        (cond ((%eq? index (%string-length text)) #f)
                              ((delimiter? (%string-ref text index)) index)
                              (else (search (%fx+ index 1))))))))

    ;; A delimiter is a character, a predicate or a string, and empty fields are kept. With none, the
    ;; fields are the words between white space.
    (define string-split
      (case-lambda
        ((text)
         (do ((fields (reverse (split-at-chars text (lambda (char) (%char-whitespace? char))))
                      (%cdr fields))
              (words '() (if (%equal? (%car fields) "") words (%cons (%car fields) words))))
             ((%null? fields) words)))
        ((text delimiter)
         (cond ((%char? delimiter) (split-at-chars text (lambda (char) (%eq? char delimiter))))
               ((%procedure? delimiter) (split-at-chars text delimiter))
               ((and (%string? delimiter) (%fx< 0 (%string-length delimiter)))
                (split text (%string-length delimiter)
                       (lambda (start) (string-contains text delimiter start))))
               (else (%fail "a character, a predicate or a string that is not empty" delimiter))))))

    (define (symbol-append . symbols)
      (%string->symbol (%join-strings (map (lambda (symbol) (%symbol->string symbol)) symbols))))

    (define-comparison (symbol<? a b) (%string-less? (%symbol->string a) (%symbol->string b)))))
