;;; The benchmark regexps, for Guile, with the same patterns in the syntax of POSIX.

(use-modules (ice-9 regex))
(include "../../common.scm")
(include "../lib/log-lines.scm")

(define phrase (make-regexp "upstream connection"))
(define trouble (make-regexp "(error|warning|timeout) (while|after)" regexp/icase))
(define address (make-regexp "([0-9]{1,3}\\.){3}[0-9]{1,3}"))
(define whole-line (make-regexp "^[0-9]+( [a-z]+)+$"))
(define mailbox (make-regexp "([a-zA-Z]+)@([a-zA-Z]+)\\.example"))
(define setting (make-regexp "([a-z]+)=([0-9]+)"))
(define digits (make-regexp "[0-9]+"))

(define (found? pattern line) (regexp-exec pattern line))
(define (replace-all pattern line string)
  (regexp-substitute/global #f pattern line 'pre string 'post))

(define (submatch pattern line number)
  (let ((match (regexp-exec pattern line)))
    (and match (match:substring match number))))

(include "../lib/regexps.scm")
