;;; Immutable texts, on the procedures for strings.

(define-library (srfi 135)
  (export text? textual? textual-null? textual-every textual-any
          make-text text text-tabulate text-unfold text-unfold-right
          textual->text textual->string textual->vector textual->list
          string->text vector->text list->text reverse-list->text
          textual->utf8 textual->utf16 textual->utf16be textual->utf16le
          utf8->text utf16->text utf16be->text utf16le->text
          text-length textual-length text-ref textual-ref subtext subtextual textual-copy
          textual-take textual-take-right textual-drop textual-drop-right
          textual-pad textual-pad-right textual-trim textual-trim-right textual-trim-both
          textual-replace textual=? textual<? textual>? textual<=? textual>=?
          textual-ci=? textual-ci<? textual-ci>? textual-ci<=? textual-ci>=?
          textual-prefix-length textual-suffix-length textual-prefix? textual-suffix?
          textual-index textual-index-right textual-skip textual-skip-right
          textual-contains textual-contains-right
          textual-upcase textual-downcase textual-foldcase textual-titlecase
          textual-append textual-concatenate textual-concatenate-reverse textual-join
          textual-fold textual-fold-right textual-map textual-for-each
          textual-map-index textual-for-each-index textual-count textual-filter textual-remove
          textual-replicate textual-split)
  (import (schemec syntax) (schemec arguments) (schemec defaults) (only (schemec lists) reverse)
          (only (schemec mapping) map string-for-each) (schemec strings) (schemec unicode)
          (only (schemec vectors) string->vector vector->string) (only (schemec errors) error)
          (schemec strings characters) (schemec strings substrings) (schemec strings parts)
          (schemec strings building) (only (schemec strings extended) string-map)
          (schemec texts) (schemec texts encodings))
  (begin
    ;; Defines procedures that call those for strings. An argument in parentheses is textual, and
    ;; `finish` gets the result.
    (define-syntax define-through
      (syntax-rules ()
        ((_ finish (name on-strings . formals) ...)
         (begin (define name (through finish on-strings formals () ())) ...))))

    (define-syntax through
      (syntax-rules ()
        ((_ finish f () formals (argument ...)) (lambda formals (finish (f argument ...))))
        ((_ finish f ((textual) . more) (formal ...) (argument ...))
         (through finish f more (formal ... textual) (argument ... (string-of textual))))
        ((_ finish f (other . more) (formal ...) (argument ...))
         (through finish f more (formal ... other) (argument ... other)))
        ((_ finish f rest (formal ...) (argument ...))
         (lambda (formal ... . rest) (finish (%apply f argument ... rest))))))

    (define-through begin
      (textual-null? string-null? (textual))
      (textual-every string-every test (textual) . range)
      (textual-any string-any test (textual) . range)
      (textual->string string-copy (textual) . range)
      (textual->vector string->vector (textual) . range)
      (textual->list string->list (textual) . range)
      (textual-length string-length (textual))
      (textual-ref string-ref (textual) index)
      (textual-prefix-length string-prefix-length (a) (b) . ranges)
      (textual-suffix-length string-suffix-length (a) (b) . ranges)
      (textual-prefix? string-prefix? (a) (b) . ranges)
      (textual-suffix? string-suffix? (a) (b) . ranges)
      (textual-index string-index (textual) test . range)
      (textual-index-right string-index-right (textual) test . range)
      (textual-skip string-skip (textual) test . range)
      (textual-skip-right string-skip-right (textual) test . range)
      (textual-contains string-contains (textual) (pattern) . ranges)
      (textual-contains-right string-contains-right (textual) (pattern) . ranges)
      (textual-fold string-fold combine seed (textual) . range)
      (textual-fold-right string-fold-right combine seed (textual) . range)
      (textual-for-each-index string-for-each-index visit (textual) . range)
      (textual-count string-count (textual) test . range))

    (define-through as-text
      (make-text make-string length fill)
      (text string . chars)
      (string->text string-copy string . range)
      (vector->text vector->string vector . range)
      (reverse-list->text reverse-list->string chars)
      (subtextual substring (textual) start end)
      (textual-copy string-copy (textual) . range)
      (textual-take string-take (textual) count)
      (textual-drop string-drop (textual) count)
      (textual-take-right string-take-right (textual) count)
      (textual-drop-right string-drop-right (textual) count)
      (textual-pad string-pad (textual) length . more)
      (textual-pad-right string-pad-right (textual) length . more)
      (textual-trim string-trim (textual) . more)
      (textual-trim-right string-trim-right (textual) . more)
      (textual-trim-both string-trim-both (textual) . more)
      (textual-replace string-replace (textual) (insert) from to . range)
      (textual-upcase string-upcase (textual))
      (textual-downcase string-downcase (textual))
      (textual-foldcase string-foldcase (textual))
      (textual-titlecase %string-titlecase (textual))
      (textual-filter string-filter test (textual) . range)
      (textual-remove string-remove test (textual) . range)
      (textual-replicate string-replicate (textual) from to . range))

    (define (text-length text) (%string-length (text-string text)))
    (define (text-ref text index) (%string-ref (text-string text) index))
    (define (subtext text start end) (as-text (substring (text-string text) start end)))

    ;; Code for the sample implementation may add the message and irritants of the error.
    (define (textual->text textual . complaint)
      (cond ((text? textual) textual)
            ((or (%string? textual) (%null? complaint)) (textual-copy textual))
            (else (%apply error complaint))))

    (define (list->text chars . range) (%apply string->text (list->string chars) range))

    (define-syntax define-comparisons
      (syntax-rules ()
        ((_ (name on-strings) ...)
         (begin (define-comparison (name a b) (on-strings (string-of a) (string-of b))) ...))))

    (define-comparisons
      (textual=? string=?) (textual<? string<?) (textual>? string>?)
      (textual<=? string<=?) (textual>=? string>=?)
      (textual-ci=? string-ci=?) (textual-ci<? string-ci<?) (textual-ci>? string-ci>?)
      (textual-ci<=? string-ci<=?) (textual-ci>=? string-ci>=?))

    (define (piece-of object)
      (cond ((text? object) (text-string object))
            ((or (%char? object) (%string? object)) object)
            (else (%fail "a character, a string or a text" object))))

    (define (giving-pieces f)
      (case-lambda
        ((argument) (piece-of (f argument)))
        (arguments (piece-of (%apply f arguments)))))

    (define (text-tabulate piece-at length)
      (as-text (string-tabulate (giving-pieces piece-at) length)))

    (define-syntax define-unfold
      (syntax-rules ()
        ((_ name unfold)
         (define-with-defaults (name stop? mapper successor seed)
             ((base "") (final (lambda (seed) "")))
           (as-text (unfold stop? (giving-pieces mapper) successor seed (piece-of base)
                            (giving-pieces final)))))))

    (define-unfold text-unfold string-unfold)
    (define-unfold text-unfold-right string-unfold-right)

    (define (strings-of textuals)
      (walk-list (pair textuals) ((strings '() (%cons (string-of (%car pair)) strings)))
                 (reverse strings)))

    (define (textual-concatenate textuals) (as-text (%join-strings (strings-of textuals))))
    (define (textual-append . textuals) (textual-concatenate textuals))

    (define-with-defaults (textual-concatenate-reverse textuals)
        ((final "") (end (textual-length final)))
      (as-text (string-concatenate-reverse (strings-of textuals) (string-of final) end)))

    (define-with-defaults (textual-join textuals) ((delimiter " ") (grammar 'infix))
      (as-text (string-join (strings-of textuals) (string-of delimiter) grammar)))

    (define (textual-map f textual . more)
      (as-text (%apply string-map (giving-pieces f) (string-of textual) (strings-of more))))

    (define (textual-for-each f textual . more)
      (%apply string-for-each f (string-of textual) (strings-of more)))

    (define-ranged (textual-map-index piece-at textual) (start end (textual-length textual))
      (text-tabulate (lambda (offset) (piece-at (%fx+ start offset))) (%fx- end start)))

    (define (textual-split textual delimiter . more)
      (map as-text (%apply string-split (string-of textual) (string-of delimiter) more)))))
