;;; The work of the benchmark string-search, which needs only SRFIs 13 and 14.

(define lines (log-lines 2000))
(define text (string-join lines "\n"))

;; `find` gives the first index of interest from a start on, or #f.
(define (occurrences find)
  (let loop ((start 0) (count 0))
    (let ((index (find start)))
      (if index (loop (+ index 1) (+ count 1)) count))))

(define (lines-where holds?)
  (do ((rest lines (cdr rest))
       (count 0 (if (holds? (car rest)) (+ count 1) count)))
      ((null? rest) count)))

(define (search-all)
  (append (map (lambda (pattern) (occurrences (lambda (start) (string-contains text pattern start))))
               '("of" "timeout" "upstream connection" "no such phrase is there"))
          (list (occurrences (lambda (start) (string-contains-ci text "error WHILE" start)))
                (occurrences (lambda (start) (string-index text #\newline start)))
                (occurrences (lambda (start) (string-index text char-set:upper-case start)))
                (string-count text char-set:digit)
                (length (string-tokenize text char-set:letter))
                (lines-where (lambda (line) (string-contains line "retry")))
                (lines-where (lambda (line) (string-suffix? "cache" line)))
                (lines-where (lambda (line) (string-index-right line #\@))))))

(check-answer (repeat (benchmark-size 200) search-all)
              '(1038 1026 45 0 62 1999 1097 18863 19727 774 89 648))
