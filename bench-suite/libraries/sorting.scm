;;; Sorts lists and vectors of integers, flonums, strings and pairs, and many short lists. The size
;;; is the number of thousands of elements.
;; args: 1
;> ok

(import (scheme base) (scheme process-context) (scheme read) (scheme write) (srfi 132))
(include "../common.scm" "lib/sorting.scm")
