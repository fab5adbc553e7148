;;; The grammar of JSON (RFC 8259): a reader turns characters into the events of SRFI 180.

(define-library (schemec json events)
  (export json-nesting-depth-limit json-number-of-character-limit
          make-reader start-text! next-event!)
  (import (schemec syntax) (schemec input) (schemec parameters) (schemec ports)
          (schemec format buffers) (schemec json errors))
  (begin
    (define (checked-limit limit) (if (%real? limit) limit (%fail "a real number" limit)))

    (define depth-limit +inf.0)
    (define character-limit +inf.0)
    (define json-nesting-depth-limit (parameter-for depth-limit checked-limit))
    (define json-number-of-character-limit (parameter-for character-limit checked-limit))

    ;; The `source` is a port or a generator, and `pending` is #f or a character that it gave too
    ;; soon. The `closers` are the brackets that would close what is open. The `state` says what
    ;; came last:
    ;;   start   nothing
    ;;   opened  an opening bracket
    ;;   key     the key of a member
    ;;   value   a value inside brackets
    ;;   done    the end of the whole text
    ;;   broken  an error
    (define-record-type reader
      (new-reader source buffer pending line state closers depth characters-left)
      #f
      (source reader-source)
      (buffer reader-buffer)
      (pending reader-pending set-pending!)
      (line reader-line set-line!)
      (state reader-state set-state!)
      (closers reader-closers set-closers!)
      (depth reader-depth set-depth!)
      (characters-left reader-characters-left set-characters-left!))

    (define (characters-allowed)
      (cond ((%< character-limit 0) 0)
            ((%< character-limit 1e17) (%flonum->fixnum (%real->flonum character-limit)))
            (else 100000000000000000)))

    (define (make-reader source)
      (unless (or (%procedure? source) (and (input-port? source) (textual-port? source)))
        (%fail "a textual input port or a generator" source))
      (new-reader source (make-buffer) #f 1 'start '() 0 (characters-allowed)))

    (define (refuse reader reason)
      (set-state! reader 'broken)
      (raise-json-error reason " on line " (describe (reader-line reader))))

    (define (unexpected reader wanted char)
      (set-state! reader 'broken)
      (set-pending! reader char)
      (raise-json-error "expected " wanted " on line " (describe (reader-line reader)) ", but found "
                        (if (%eof? char) "the end of the text" (describe char))))

    (define (take-char! reader)
      (let ((pending (reader-pending reader)) (source (reader-source reader)))
        (cond (pending (set-pending! reader #f) pending)
              ((%port? source) (read-char source))
              (else (source)))))

    (define (next-char! reader)
      (let ((char (take-char! reader)) (left (reader-characters-left reader)))
        (when (and (%fx<= left 0) (%char? char))
          (%cold (refuse reader "the text exceeds the limit of characters")))
        (set-characters-left! reader (%fx- left 1))
        char))

    (define (peek reader)
      (cond ((reader-pending reader))
            ((%port? (reader-source reader)) (peek-char (reader-source reader)))
            (else (set-pending! reader ((reader-source reader))) (reader-pending reader))))

    (define (count-line! reader) (set-line! reader (%fx+ (reader-line reader) 1)))

    (define (next-visible! reader)
      (let ((char (next-char! reader)))
        (case char
          ((#\space #\tab #\return) (next-visible! reader))
          ((#\newline) (count-line! reader) (next-visible! reader))
          (else char))))

    ;; Readies the reader for the next of several texts with `separator` between them. What is left
    ;; of a text that had an error is dropped.
    (define (start-text! reader separator)
      (let skip ((broken? (case (reader-state reader) ((start done) #f) (else #t))))
        (let ((char (peek reader)))
          (when (and (%char? char) (or broken? (%eq? char separator) (%char-whitespace? char)))
            (take-char! reader)
            (when (%eq? char #\newline) (count-line! reader))
            (skip (and broken? (%not-eq? char separator))))))
      (take-text! (reader-buffer reader) 0)
      (set-state! reader 'start)
      (set-closers! reader '())
      (set-depth! reader 0)
      (set-characters-left! reader (characters-allowed)))

    (define (digit-of char)
      (and (%char? char)
           (let ((digit (%fx- (%char->fixnum char) 48))) (and (%fx-below? digit 10) digit))))

    (define (read-code-unit! reader)
      (do ((count 0 (%fx+ count 1))
           (code 0 (let* ((char (next-char! reader))
                          (letter (if (%char? char) (%fx- (%fx-or (%char->fixnum char) 32) 97) -1)))
                     (%fx+ (%fx* code 16)
                           (cond ((digit-of char))
                                 ((%fx-below? letter 6) (%fx+ letter 10))
                                 (else (unexpected reader "a hexadecimal digit" char)))))))
          ((%eq? count 4) code)))

    (define (read-code-point! reader)
      (let ((code (read-code-unit! reader)))
        (if (%fx-below? (%fx- code #xD800) #x800)
            (let ((low (and (%fx< code #xDC00)
                            (%eq? (next-char! reader) #\\)
                            (%eq? (next-char! reader) #\u)
                            (%fx- (read-code-unit! reader) #xDC00))))
              (unless (and low (%fx-below? low #x400))
                (refuse reader "a surrogate lacks its other half"))
              (%fx+ #x10000 (%fx+ (%fx* (%fx- code #xD800) #x400) low)))
            code)))

    (define (read-escape! reader)
      (let ((char (next-char! reader)))
        (case char
          ((#\" #\\ #\/) char)
          ((#\n) #\newline)
          ((#\t) #\tab)
          ((#\r) #\return)
          ((#\b) #\backspace)
          ((#\f) #\xC)
          ((#\u) (%fixnum->char (read-code-point! reader)))
          (else (unexpected reader "an escape" char)))))

    (define (read-string! reader)
      (let ((buffer (reader-buffer reader)))
        (let loop ()
          (let ((char (next-char! reader)))
            (cond ((%eq? char #\") (take-text! buffer 0))
                  ((and (%char? char) (%fx<= 32 (%char->fixnum char)))
                   (add-char! buffer (if (%eq? char #\\) (%cold (read-escape! reader)) char))
                   (loop))
                  (else (unexpected reader "the rest of a string" char)))))))

    ;; Copies one digit or more into the buffer, from `char` on. Returns their value, or #f if that
    ;; might not be a fixnum.
    (define (copy-digits! reader char)
      (let loop ((char char) (value 0))
        (let* ((digit (or (digit-of char) (unexpected reader "a digit" char)))
               (value (and value (%fx< value 10000000000000000) (%fx+ (%fx* value 10) digit))))
          (add-char! (reader-buffer reader) char)
          (if (digit-of (peek reader)) (loop (next-char! reader) value) value))))

    (define (copy-either! reader one other)
      (let ((char (peek reader)))
        (and (or (%eq? char one) (%eq? char other))
             (begin (add-char! (reader-buffer reader) (next-char! reader)) #t))))

    (define (read-magnitude! reader char)
      (when (and (%eq? char #\0) (digit-of (peek reader)))
        (refuse reader "a number has a leading zero"))
      (let* ((whole (copy-digits! reader char))
             (fraction? (and (copy-either! reader #\. #\.)
                             (begin (copy-digits! reader (next-char! reader)) #t)))
             (exponent? (and (copy-either! reader #\e #\E)
                             (begin (copy-either! reader #\+ #\-)
                                    (copy-digits! reader (next-char! reader))
                                    #t)))
             (text (take-text! (reader-buffer reader) 0)))
        (when (%null? (reader-closers reader)) (check-number-end reader))
        (if (and whole (%not fraction?) (%not exponent?))
            whole
            (let ((number (%string->number text 10)))
              (if (%eqv? number +inf.0) (refuse reader "a number is too large") number)))))

    ;; Outside brackets, no later event would find that a number runs into other text.
    (define (check-number-end reader)
      (let ((char (peek reader)))
        (case char
          ((#\space #\tab #\return #\newline #\, #\: #\" #\[ #\] #\{ #\}) #t)
          (else (unless (%eof? char) (unexpected reader "the end of a number" (take-char! reader)))))))

    (define (read-word! reader word value)
      (do ((index 1 (%fx+ index 1)))
          ((%eq? index (%string-length word)) value)
        (let ((char (next-char! reader)))
          (unless (%eq? char (%string-ref word index)) (unexpected reader word char)))))

    (define (end-value! reader event)
      (set-state! reader (if (%null? (reader-closers reader)) 'done 'value))
      event)

    (define (open! reader closer event)
      (set-depth! reader (%fx+ (reader-depth reader) 1))
      (when (%< depth-limit (reader-depth reader))
        (refuse reader "the nesting exceeds the limit of depth"))
      (set-closers! reader (%cons closer (reader-closers reader)))
      (set-state! reader 'opened)
      event)

    (define (close! reader closer)
      (set-depth! reader (%fx- (reader-depth reader) 1))
      (set-closers! reader (%cdr (reader-closers reader)))
      (end-value! reader (if (%eq? closer #\]) 'array-end 'object-end)))

    (define (read-value! reader char)
      (case char
        ((#\[) (open! reader #\] 'array-start))
        ((#\{) (open! reader #\} 'object-start))
        (else (end-value! reader
                          (case char
                            ((#\") (read-string! reader))
                            ((#\t) (read-word! reader "true" #t))
                            ((#\f) (read-word! reader "false" #f))
                            ((#\n) (read-word! reader "null" 'null))
                            ((#\-) (%* -1 (read-magnitude! reader (next-char! reader))))
                            (else (if (digit-of char)
                                      (read-magnitude! reader char)
                                      (unexpected reader "a value" char))))))))

    (define (read-element! reader closer char)
      (cond ((%eq? closer #\]) (read-value! reader char))
            ((%eq? char #\") (set-state! reader 'key) (read-string! reader))
            (else (unexpected reader "a string as a key" char))))

    (define byte-order-mark #\xFEFF)

    ;; Gives the end-of-file object once the text is complete, or if there is none.
    (define (next-event! reader)
      (let* ((state (reader-state reader))
             (char (if (%eq? state 'done) (%eof) (next-visible! reader))))
        (case state
          ((opened value)
           (let ((closer (%car (reader-closers reader))))
             (cond ((%eq? char closer) (close! reader closer))
                   ((%eq? state 'opened) (read-element! reader closer char))
                   ((%eq? char #\,) (read-element! reader closer (next-visible! reader)))
                   (else (unexpected reader (if (%eq? closer #\]) "a comma or ]" "a comma or }")
                                     char)))))
          ((key) (if (%eq? char #\:)
                     (read-value! reader (next-visible! reader))
                     (unexpected reader "a colon" char)))
          ((broken) (refuse reader "the text has had an error"))
          (else (let ((char (if (%eq? char byte-order-mark) (next-visible! reader) char)))
                  (if (%eof? char) char (read-value! reader char)))))))))
