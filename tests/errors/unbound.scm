;;; With no import, an unbound name is an error only once it is reached.
;; status: 70
;> reached
;! error: missing is not defined
;!   at unbound.scm:9:2
(display "reached")
(newline)

(missing 1)
