;;; Making strings from procedures, from characters and from other strings. A piece is a character
;;; or a string.

(define-library (schemec strings building)
  (export string-tabulate string-unfold string-unfold-right reverse-list->string
          string-concatenate string-concatenate-reverse string-join join-reversed-pieces
          string-pad string-pad-right string-replace string-reverse string-reverse!
          string-replicate)
  (import (schemec syntax) (schemec arguments) (schemec defaults) (only (schemec lists) reverse)
          (only (schemec strings parts) check-grammar))
  (begin
    (define (piece-length piece)
      (cond ((%char? piece) 1)
            ((%string? piece) (%string-length piece))
            (else (%fail "a character or a string" piece))))

    (define (join-reversed-pieces pieces)
      (let* ((length (do ((rest pieces (%cdr rest))
                          (sum 0 (%fx+ sum (piece-length (%car rest)))))
                         ((%null? rest) sum)))
             (result (%make-string length #\space)))
        (let loop ((rest pieces) (end length))
          (if (%null? rest)
              result
              (let* ((piece (%car rest)) (count (piece-length piece)) (start (%fx- end count)))
                (if (%char? piece)
                    (%string-set! result start piece)
                    (%string-copy! result start piece 0 count))
                (loop (%cdr rest) start))))))

    (define (string-tabulate piece-at length)
      (check-length length)
      (do ((index 0 (%fx+ index 1))
           (pieces '() (%cons (piece-at index) pieces)))
          ((%fx<= length index) (join-reversed-pieces pieces))))

    ;; Gives the pieces from last to first. Strings are copied, since `mapper` may reuse a buffer.
    (define (unfold-pieces stop? mapper successor seed base make-final)
      (define (kept piece)
        (if (%char? piece) piece (%substring piece 0 (piece-length piece))))
      (let loop ((seed seed) (pieces (%cons (kept base) '())))
        (if (stop? seed)
            (%cons (make-final seed) pieces)
            (let ((pieces (%cons (kept (mapper seed)) pieces)))
              (loop (successor seed) pieces)))))

    (define (no-piece seed) "")

    (define-with-defaults (string-unfold stop? mapper successor seed) ((base "") (final no-piece))
      (join-reversed-pieces (unfold-pieces stop? mapper successor seed base final)))

    (define-with-defaults (string-unfold-right stop? mapper successor seed)
        ((base "") (final no-piece))
      (join-reversed-pieces (reverse (unfold-pieces stop? mapper successor seed base final))))

    (define (reverse-list->string chars)
      (walk-list (pair chars) ()
                 ((%not (%char? (%car pair))) (%fail "a character" (%car pair)))
                 (join-reversed-pieces chars)))

    (define (check-strings strings)
      (walk-list (pair strings) () ((%not (%string? (%car pair))) (%fail "a string" (%car pair))) #t))

    (define (string-concatenate strings)
      (check-strings strings)
      (%join-strings strings))

    (define-with-defaults (string-concatenate-reverse strings)
        ((final "") (end (%string-length final)))
      (check-strings strings)
      (check-range 0 end (%string-length final))
      (join-reversed-pieces (%cons (%substring final 0 end) strings)))

    (define-with-defaults (string-join strings) ((delimiter " ") (grammar 'infix))
      (check-strings strings)
      (%check (%string? delimiter) "a string")
      (check-grammar grammar)
      (cond ((%pair? strings)
             (do ((rest (%cdr strings) (%cdr rest))
                  (pieces (%cons (%car strings)
                                 (if (%eq? grammar 'prefix) (%cons delimiter '()) '()))
                          (%cons (%car rest) (%cons delimiter pieces))))
                 ((%null? rest)
                  (join-reversed-pieces
                   (if (%eq? grammar 'suffix) (%cons delimiter pieces) pieces)))))
            ((%eq? grammar 'strict-infix) (%fail "a list that is not empty" strings))
            (else (%make-string 0 #\space))))

    ;; Defines a procedure that copies `count` characters of a range, from `first`, to index `at`.
    (define-syntax define-pad
      (syntax-rules ()
        ((_ (name length start end count) at first)
         (define-with-defaults (name string length)
             ((fill #\space) (start 0) (end (%string-length string)))
           (check-range start end (%string-length string))
           (check-length length)
           (let ((result (%make-string length fill))
                 (count (if (%fx< length (%fx- end start)) length (%fx- end start))))
             (%string-copy! result at string first (%fx+ first count))
             result)))))

    (define-pad (string-pad length start end count) (%fx- length count) (%fx- end count))
    (define-pad (string-pad-right length start end count) 0 start)

    (define-ranged (string-replace string insert from to) (start end (%string-length insert))
      (let ((length (%string-length string)))
        (check-range from to length)
        (let* ((after (%fx+ from (%fx- end start)))
               (result (%make-string (%fx+ after (%fx- length to)) #\space)))
          (%string-copy! result 0 string 0 from)
          (%string-copy! result from insert start end)
          (%string-copy! result after string to length)
          result)))

    (define-ranged (string-reverse! string) (start end (%string-length string))
      (do ((left start (%fx+ left 1))
           (right (%fx- end 1) (%fx- right 1)))
          ((%fx<= right left))
        (let ((char (%string-ref string left)))
          (%string-set! string left (%string-ref string right))
          (%string-set! string right char))))

    (define-ranged (string-reverse string) (start end (%string-length string))
      (let ((result (%substring string start end)))
        (string-reverse! result)
        result))

    (define-with-defaults (string-replicate string from)
        ((to (%+ from (%string-length string))) (start 0) (end (%string-length string)))
      (check-range start end (%string-length string))
      (%check (%exact-integer? from) "an exact integer")
      (unless (and (%exact-integer? to) (%<= from to)) (%fail "an end of at least ~a" to from))
      (let ((length (%- to from)))
        (check-length length)
        (let ((result (%make-string length #\space)))
          (when (%fx< 0 length)
            (when (%eq? start end) (%fail "a string that is not empty" ""))
            (do ((at 0 (%fx+ at 1))
                 (index (%fx+ start (%modulo from (%fx- end start)))
                        (if (%fx< (%fx+ index 1) end) (%fx+ index 1) start)))
                ((%fx<= length at))
              (%string-set! result at (%string-ref string index))))
          result)))))
