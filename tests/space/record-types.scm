;;; Each evaluation of a definition makes a new record type, in constant space.
;; peak-memory: 32M
;; stress: off
;> ok
(import (scheme base) (scheme write) (test check))

(define (left x) (define-record-type left (make a) is? (a get)) (cons is? (make x)))
(define (right x) (define-record-type right (make a) is? (a get)) (cons is? (make x)))

(define (accepts? maker made) ((car maker) (cdr made)))

(define (written made)
  (let ((port (open-output-string)))
    (write (cdr made) port)
    (get-output-string port)))

(define first-left (left 1))
(define first-right (right 2))

(check (do ((i 0 (+ i 1))
            (confused 0 (if (or (accepts? (left i) first-left) (accepts? first-right (right i)))
                            (+ confused 1)
                            confused)))
           ((= i 2000000) confused))
       => 0)
(check (accepts? first-left first-left) => #t)
(check (map written (list first-left first-right (left 3) (right 4)))
       => '("#<left 1>" "#<right 2>" "#<left 3>" "#<right 4>"))
(checks-passed)
