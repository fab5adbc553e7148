;;; An error object remembers where it was made.
;; status: 70
;! error: car: expected a pair, found ()
;!   at raised-again.scm:8:33
;!   from raised-again.scm:10:1
(import (scheme base))

(define saved (guard (e (#t e)) (car '())))

(raise saved)
