;;; The string library.

(define-library (srfi 13)
  (export string? string-null? string-every string-any make-string string string-tabulate
          string->list list->string reverse-list->string string-join
          string-length string-ref string-copy (rename string-copy substring/shared) string-copy!
          string-take string-drop string-take-right string-drop-right string-pad string-pad-right
          string-trim string-trim-right string-trim-both string-set! string-fill!
          string-compare string= string<> string< string> string<= string>=
          string-compare-ci string-ci= string-ci<> string-ci< string-ci> string-ci<= string-ci>=
          string-hash (rename string-ci-hash string-hash-ci)
          string-prefix-length string-suffix-length string-prefix? string-suffix?
          string-prefix-length-ci string-suffix-length-ci string-prefix-ci? string-suffix-ci?
          string-index string-index-right string-skip string-skip-right string-count
          string-contains string-contains-ci
          string-titlecase string-upcase string-downcase
          string-titlecase! string-upcase! string-downcase! string-reverse string-reverse!
          string-append (rename string-append string-append/shared)
          string-concatenate (rename string-concatenate string-concatenate/shared)
          string-concatenate-reverse
          (rename string-concatenate-reverse string-concatenate-reverse/shared)
          string-map string-map! string-fold string-fold-right string-unfold string-unfold-right
          string-for-each string-for-each-index (rename string-replicate xsubstring) string-xcopy!
          string-replace string-tokenize string-filter (rename string-remove string-delete)
          string-parse-start+end string-parse-final-start+end let-string-start+end
          check-substring-spec substring-spec-ok?
          make-kmp-restart-vector kmp-step string-kmp-partial-search)
  (import (schemec syntax) (schemec arguments) (schemec defaults) (only (schemec lists) reverse)
          (schemec strings) (except (schemec unicode) string-upcase string-downcase)
          (only (schemec char-sets standard) char-set:graphic char-set:title-case)
          (only (schemec char-sets) char-set-contains?)
          (schemec strings characters) (schemec strings substrings) (schemec strings parts)
          (schemec strings building) (schemec strings extended) (schemec strings comparing)
          (schemec strings internals) (only (schemec tables hashes) string-hash string-ci-hash))
  (begin
    (define-ranged (string-map! f string) (start end (%string-length string))
      (do ((index start (%fx+ index 1)))
          ((%fx<= end index))
        (%string-set! string index (f (%string-ref string index)))))

    (define (string-upcase! string . range) (%apply string-map! char-upcase string range))
    (define (string-downcase! string . range) (%apply string-map! char-downcase string range))

    (define (cased? char)
      (or (char-lower-case? char) (char-upper-case? char)
          (char-set-contains? char-set:title-case char)))

    (define-ranged (string-titlecase! string) (start end (%string-length string))
      (let loop ((index start) (in-word? #f))
        (when (%fx< index end)
          (let ((char (%string-ref string index)))
            (%string-set! string index (if in-word? (char-downcase char) (%char-titlecase char)))
            (loop (%fx+ index 1) (cased? char))))))

    (define-ranged (string-titlecase string) (start end (%string-length string))
      (let ((result (%substring string start end)))
        (string-titlecase! result)
        result))

    (define (string-xcopy! target at string from . more)
      (string-copy! target at (%apply string-replicate string from more)))

    (define-with-defaults (string-tokenize string)
        ((criterion char-set:graphic) (start 0) (end (%string-length string)))
      (check-range start end (%string-length string))
      (let loop ((start start) (tokens '()))
        (let ((first (scan-forward string criterion #t start end)))
          (if (%fx< first end)
              (let ((after (scan-forward string criterion #f (%fx+ first 1) end)))
                (loop after (%cons (%substring string first after) tokens)))
              (reverse tokens)))))))
