;; With no handler, `raise-continuable` reports a condition that is not serious, and returns.
;; only: -O0, -O2
;; status: 70
(import (scheme base) (rnrs conditions))

(define (complain kind)
  (raise-continuable (condition kind (make-who-condition 'pump) (make-message-condition "low")
                                (make-irritants-condition '(3)))))

(complain (make-warning))
;! warning: pump: low 3
(guard (problem ((error? problem) (write-string "caught\n")))
  (complain (make-warning))
  (write-string "went on\n"))
;! warning: pump: low 3
;> went on

(complain (make-error))
(write-string "not reached\n")
;! error: pump: low 3
