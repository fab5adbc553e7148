;;; An object that no guard takes is reported at its raise.
;; status: 70
;! error: uncaught exception: (custom "payload")
;!   at raise.scm:7:16 in fail
(import (scheme base))

(define (fail) (raise '(custom "payload")))

(guard (e ((symbol? e) e))
  (fail))
