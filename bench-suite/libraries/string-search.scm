;;; Searches a text, and its lines, for substrings, characters and sets of them. The size is the
;;; number of rounds.
;; args: 1
;; stress: 997
;> ok

(import (scheme base) (scheme process-context) (scheme read)
        (scheme write) (srfi 13) (srfi 14))
(include "../common.scm" "lib/log-lines.scm" "lib/string-search.scm")
