;;; Writes a catalogue as JSON and reads it back. The size is the number of round trips.
;; args: 1
;; stress: 997

(import (scheme base) (scheme process-context) (scheme read) (scheme write) (srfi 180))
(include "../common.scm")

(define (entry n)
  `((id . ,(* n 7919))
    (name . ,(string-append "part \"" (number->string n 16) "\" for the café\n"))
    (price . ,(/ n 8.))
    (in-stock . ,(even? n))
    (supplier . null)
    (sizes . #(,n ,(- n) ,(* n n)))
    (place . ((aisle . ,(remainder n 12)) (shelf . "upper left")))))

(define catalogue
  (do ((entries (make-vector 1000))
       (n 0 (+ n 1)))
      ((= n 1000) (opaque entries))
    (vector-set! entries n (entry n))))

(define (round-trip)
  (let ((port (open-output-string)))
    (json-write catalogue port)
    (json-read (open-input-string (get-output-string port)))))

(check-answer (repeat (benchmark-size 100) round-trip) catalogue) ;> ok
