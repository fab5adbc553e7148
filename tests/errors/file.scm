;;; An error that a built-in procedure raises names it.
;; status: 70
;! error: open-input-file:
;! no-such-file
;!   at file.scm:8:1
(import (scheme base) (scheme file))

(open-input-file "no-such-file")
