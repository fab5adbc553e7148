;; A status that the program names takes the place of the one that a failed test of SRFI 64 gives.
;; only: -O0, -O2
;; status: 7
;> %%%% Starting test one
;> testing-exit.scm:11: FAIL false
;>   actual:   #f
;> # of unexpected failures  1
(import (scheme base) (scheme process-context) (srfi 64))

(test-begin "one")
(test-assert "false" #f)
(test-end)
(exit 7)
