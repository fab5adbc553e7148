;;; Tests lines against regular expressions, takes submatches from them and replaces parts of them.
;;; The size is the number of rounds.
;; args: 1
;; stress: 997
;> ok

(import (scheme base) (scheme process-context) (scheme read) (scheme write) (srfi 115))
(include "../common.scm" "lib/log-lines.scm")

(define phrase (rx "upstream connection"))
(define trouble (rx (w/nocase (or "error" "warning" "timeout") " " (or "while" "after"))))
(define address (rx (= 3 (** 1 3 (/ "09")) ".") (** 1 3 (/ "09"))))
(define whole-line (rx bos (+ (/ "09")) (+ " " (+ (/ "az"))) eos))
(define mailbox (rx ($ (+ (/ "azAZ"))) "@" ($ (+ (/ "azAZ"))) ".example"))
(define setting (rx ($ (+ (/ "az"))) "=" ($ (+ (/ "09")))))
(define digits (rx (+ (/ "09"))))

(define (found? pattern line) (regexp-search pattern line))
(define (replace-all pattern line string) (regexp-replace-all pattern line string))

(define (submatch pattern line number)
  (let ((match (regexp-search pattern line)))
    (and match (regexp-match-submatch match number))))

(include "lib/regexps.scm")
