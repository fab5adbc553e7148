;;; Regular expressions in the syntax of S-expressions.

(define-library (srfi 115)
  (export regexp rx regexp? regexp->sre char-set->sre valid-sre?
          regexp-matches regexp-matches? regexp-search regexp-fold
          regexp-extract regexp-split regexp-partition regexp-replace regexp-replace-all
          regexp-match? regexp-match-count regexp-match-submatch
          regexp-match-submatch-start regexp-match-submatch-end regexp-match->list)
  (import (scheme base) (schemec arguments) (schemec defaults) (schemec regexps)
          (only (schemec regexps sets) char-set->sre))
  (begin
    (define-syntax rx
      (syntax-rules ()
        ((_ sre ...) (regexp `(: sre ...)))))

    (define-ranged (regexp-matches re string) (start end (string-length string))
      (match-whole (regexp re) string start end))

    (define-ranged (regexp-matches? re string) (start end (string-length string))
      (and (match-whole (regexp re) string start end) #t))

    (define-ranged (regexp-search re string) (start end (string-length string))
      (match-from (regexp re) string start start end))

    (define (regexp-match-submatch match field)
      (let ((start (regexp-match-submatch-start match field)))
        (and start (substring (match-string match) start (regexp-match-submatch-end match field)))))

    (define (regexp-match->list match)
      (do ((field (regexp-match-count match) (- field 1))
           (strings '() (cons (regexp-match-submatch match field) strings)))
          ((< field 0) strings)))

    ;; Gives the match that follows `previous`, or the first if that is #f. An empty match does not
    ;; count where the previous one ended.
    (define (next-match re string previous start end)
      (let* ((from (if previous (match-end previous) start))
             (match (match-from re string from start end)))
        (if (and previous match (= (match-end match) from))
            (and (< from end) (match-from re string (+ from 1) start end))
            match)))

    (define-with-defaults (regexp-fold re combine seed string)
        ((finish (lambda (index match string seed) seed)) (start 0) (end (string-length string)))
      (check-range start end (string-length string))
      (let ((re (regexp re)))
        (let loop ((previous #f) (index start) (seed seed))
          (let ((match (next-match re string previous start end)))
            (if match
                (loop match (match-end match) (combine index match string seed))
                (finish index #f string seed))))))

    ;; Lists the matches that are not empty if `matches?`, and what lies around them if `gaps?`.
    (define (divide re string start end gaps? matches?)
      (define (add wanted? from to parts) (if wanted? (cons (substring string from to) parts) parts))
      (let loop ((previous #f) (index start) (parts '()))
        (let ((match (next-match re string previous start end)))
          (cond ((not match)
                 (reverse (add (and gaps? (or (not matches?) (< index end) (null? parts)))
                               index end parts)))
                ((= (match-start match) (match-end match)) (loop match index parts))
                (else (loop match (match-end match)
                            (add matches? (match-start match) (match-end match)
                                 (add gaps? index (match-start match) parts))))))))

    (define-ranged (regexp-extract re string) (start end (string-length string))
      (divide (regexp re) string start end #f #t))

    (define-ranged (regexp-split re string) (start end (string-length string))
      (divide (regexp re) string start end #t #f))

    (define-ranged (regexp-partition re string) (start end (string-length string))
      (divide (regexp re) string start end #t #t))

    ;; Adds the text from `index` to the match, and what replaces the match, to the reversed `parts`.
    (define (add-replacement substitution match index start end parts)
      (define string (match-string match))
      (let add ((item substitution) (parts (cons (substring string index (match-start match)) parts)))
        (cond ((string? item) (cons item parts))
              ((eq? item 'pre) (cons (substring string start (match-start match)) parts))
              ((eq? item 'post) (cons (substring string (match-end match) end) parts))
              ((or (symbol? item) (exact-integer? item))
               (cons (or (regexp-match-submatch match item) "") parts))
              ((procedure? item) (add (item match) parts))
              ((list? item) (do ((items item (cdr items)) (parts parts (add (car items) parts)))
                                ((null? items) parts)))
              (else (%fail "a string, a submatch, pre, post, a procedure or a list of them" item)))))

    (define (join-with-rest parts string index end)
      (%join-strings (reverse (cons (substring string index end) parts))))

    (define-with-defaults (regexp-replace re string substitution) ((start 0) (end #f) (count 0))
      (let ((re (regexp re)) (end (or end (string-length string))))
        (check-range start end (string-length string))
        (check-count count)
        (let loop ((previous #f) (count count))
          (let ((match (next-match re string previous start end)))
            (cond ((not match) (substring string start end))
                  ((> count 0) (loop match (- count 1)))
                  (else (join-with-rest (add-replacement substitution match start start end '())
                                        string (match-end match) end)))))))

    (define-with-defaults (regexp-replace-all re string substitution) ((start 0) (end #f))
      (let ((end (or end (string-length string))))
        (regexp-fold re
                     (lambda (index match string parts)
                       (add-replacement substitution match index start end parts))
                     '()
                     string
                     (lambda (index match string parts) (join-with-rest parts string index end))
                     start end)))))
