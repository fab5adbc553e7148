;;; The work of the benchmark regexps. Whoever includes it defines the patterns, and these:
;;; `(found? pattern line)`, `(submatch pattern line number)` and `(replace-all pattern line string)`.

(define lines (log-lines 2000))

(define (total measure)
  (do ((rest lines (cdr rest))
       (sum 0 (+ sum (measure (car rest)))))
      ((null? rest) sum)))

(define (lines-with pattern)
  (total (lambda (line) (if (found? pattern line) 1 0))))

(define (submatch-lengths pattern number)
  (total (lambda (line) (string-length (or (submatch pattern line number) "")))))

(define (match-all)
  (list (lines-with phrase) (lines-with trouble) (lines-with address) (lines-with whole-line)
        (submatch-lengths mailbox 2) (submatch-lengths setting 1)
        (total (lambda (line) (string-length (replace-all digits line "#"))))))

(check-answer (repeat (benchmark-size 50) match-all)
              '(44 277 617 369 3488 3366 135515))
