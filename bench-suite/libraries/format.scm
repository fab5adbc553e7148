;;; Formats the lines of a report, with the basic directives and with padded fields. The size is the
;;; number of reports.
;; args: 1
;> ok

(import (scheme base) (scheme process-context) (scheme read) (scheme write)
        (only (schemec script) format))
(include "../common.scm")

(define basic-format format)
(define full-format format)

(include "lib/format.scm")
