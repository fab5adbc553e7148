;; An uncaught condition shows who, what and with what, then its other components.
;; status: 70
(import (scheme base) (rnrs conditions))

(define-condition-type &late &error make-late late? (minutes late-minutes))

(define (arrive)
  (raise (condition (make-late 5) (make-who-condition 'arrive) (make-message-condition "missed")
                    (make-irritants-condition '("train" 9)))))

(arrive)
;! error: arrive: missed "train" 9 #<&late 5>
;! uncaught-condition.scm:8:3 in arrive
;! uncaught-condition.scm:11:1
