;;; Finding one string in another, and their common prefixes and suffixes.

(define-library (schemec strings substrings)
  (export find-substring string-contains string-contains-right string-contains-ci
          string-prefix-length string-suffix-length string-prefix? string-suffix?
          string-prefix-length-ci string-suffix-length-ci string-prefix-ci? string-suffix-ci?
          define-with-two-ranges)
  (import (schemec syntax) (schemec arguments) (schemec defaults)
          (only (schemec unicode) char-foldcase))
  (begin
    ;; Defines a procedure whose last arguments are optional ranges of the strings `a` and `b`.
    (define-syntax define-with-two-ranges
      (syntax-rules ()
        ((_ (name a b argument ...) (a-start a-end b-start b-end) form ...)
         (define-with-defaults (name a b argument ...)
             ((a-start 0) (a-end (%string-length a)) (b-start 0) (b-end (%string-length b)))
           (check-range a-start a-end (%string-length a))
           (check-range b-start b-end (%string-length b))
           (let () form ...)))))

    ;; Each of these four ways to read a range gives the character that is `offset` into it.
    (define-syntax forward
      (syntax-rules ()
        ((_ string start end offset) (%string-ref string (%fx+ start offset)))))

    (define-syntax backward
      (syntax-rules ()
        ((_ string start end offset) (%string-ref string (%fx- (%fx- end 1) offset)))))

    (define-syntax forward-folded
      (syntax-rules ()
        ((_ . place) (char-foldcase (forward . place)))))

    (define-syntax backward-folded
      (syntax-rules ()
        ((_ . place) (char-foldcase (backward . place)))))

    ;; A table of shifts repays its making only for a pattern of this length, and only in a search
    ;; that has passed this many places.
    (define shortest-shifted 4)
    (define places-before-shifting 48)

    ;; Defines a search that gives the offset of the first match, or #f. It begins by trying each
    ;; place, goes on by Horspool's shifts, and ends as Knuth, Morris and Pratt do if it has compared
    ;; more characters than the pattern and the text so far contain. So it takes linear time.
    (define-syntax define-search
      (syntax-rules ()
        ((_ name read)
         (define (name text start end pattern pattern-start pattern-end)
           (define-syntax text-at
             (syntax-rules () ((_ offset) (read text start end offset))))
           (define-syntax pattern-at
             (syntax-rules () ((_ offset) (read pattern pattern-start pattern-end offset))))
           (define-syntax slot-of
             (syntax-rules () ((_ char) (%fx-and (%char->fixnum char) 127))))
           (define length (%fx- pattern-end pattern-start))
           (define last-place (%fx- (%fx- end start) length))

           (define (agreement place)
             (let loop ((count 0))
               (if (and (%fx< count length) (%eq? (text-at (%fx+ place count)) (pattern-at count)))
                   (loop (%fx+ count 1))
                   count)))

           (define (try-each-place)
             (let ((first (pattern-at 0))
                   (limit (if (or (%fx< length shortest-shifted)
                                  (%fx< last-place places-before-shifting))
                              last-place
                              places-before-shifting)))
               (let loop ((place 0))
                 (cond ((%fx< limit place) (and (%fx<= place last-place) (shift-from place)))
                       ((and (%eq? (text-at place) first) (%eq? (agreement place) length)) place)
                       (else (loop (%fx+ place 1)))))))

           (define (shift-from place)
             (let* ((longest (if (%fx< length 255) length 255))
                    (shifts (%make-bytevector 128 longest))
                    (final (%fx- length 1))
                    (last (pattern-at final)))
               (do ((shift (%fx- longest 1) (%fx- shift 1)))
                   ((%fx<= shift 0))
                 (%bytevector-set! shifts (slot-of (pattern-at (%fx- final shift))) shift))
               (let loop ((place place) (compared 0))
                 (and (%fx<= place last-place)
                      (let* ((char (text-at (%fx+ place final)))
                             (next (%fx+ place (%bytevector-ref shifts (slot-of char)))))
                        (if (%eq? char last)
                            (let ((count (agreement place)))
                              (cond ((%eq? count length) place)
                                    ((%fx< (%fx+ place length) compared) (follow-borders place))
                                    (else (loop next (%fx+ compared count)))))
                            (loop next compared)))))))

           ;; A border of a prefix of the pattern is a shorter prefix that also ends it.
           (define (follow-borders place)
             (let ((borders (%make-vector length 0)))
               (define (advance matched char)
                 (cond ((%eq? char (pattern-at matched)) (%fx+ matched 1))
                       ((%eq? matched 0) 0)
                       (else (advance (%vector-ref borders (%fx- matched 1)) char))))
               (do ((index 1 (%fx+ index 1)))
                   ((%fx<= length index))
                 (%vector-set! borders index
                               (advance (%vector-ref borders (%fx- index 1)) (pattern-at index))))
               (let loop ((offset place) (matched 0))
                 (cond ((%eq? matched length) (%fx- offset length))
                       ((%fx<= (%fx- end start) offset) #f)
                       (else (loop (%fx+ offset 1) (advance matched (text-at offset))))))))

           (if (%eq? length 0) 0 (try-each-place))))))

    (define-search search-forward forward)
    (define-search search-backward backward)
    (define-search search-folded forward-folded)

    ;; The caller has checked the range.
    (define (find-substring text pattern start end)
      (let ((offset (search-forward text start end pattern 0 (%string-length pattern))))
        (and offset (%fx+ start offset))))

    (define-with-two-ranges (string-contains text pattern) (start end from to)
      (let ((offset (search-forward text start end pattern from to)))
        (and offset (%fx+ start offset))))

    (define-with-two-ranges (string-contains-ci text pattern) (start end from to)
      (let ((offset (search-folded text start end pattern from to)))
        (and offset (%fx+ start offset))))

    (define-with-two-ranges (string-contains-right text pattern) (start end from to)
      (let ((offset (search-backward text start end pattern from to)))
        (and offset (%fx- (%fx- end offset) (%fx- to from)))))

    (define-syntax define-affix
      (syntax-rules ()
        ((_ common-length affix? read)
         (begin
           (define-with-two-ranges (common-length a b) (a-start a-end b-start b-end)
             (let* ((a-length (%fx- a-end a-start))
                    (b-length (%fx- b-end b-start))
                    (most (if (%fx< a-length b-length) a-length b-length)))
               (let loop ((count 0))
                 (if (and (%fx< count most)
                          (%eq? (read a a-start a-end count) (read b b-start b-end count)))
                     (loop (%fx+ count 1))
                     count))))
           (define-with-two-ranges (affix? a b) (a-start a-end b-start b-end)
             (%eq? (common-length a b a-start a-end b-start b-end) (%fx- a-end a-start)))))))

    (define-affix string-prefix-length string-prefix? forward)
    (define-affix string-suffix-length string-suffix? backward)
    (define-affix string-prefix-length-ci string-prefix-ci? forward-folded)
    (define-affix string-suffix-length-ci string-suffix-ci? backward-folded)))
