;;; The record types that evaluated code makes take no space either.
;; peak-memory: 32M
;; stress: off
;; only: -O1
;> ok
(import (scheme base) (scheme eval) (test check))

(define (maker name)
  (eval `(lambda (x) (define-record-type ,name (make a) is? (a get)) (cons is? (make x)))
        (environment '(scheme base))))

(define left (maker 'left))
(define right (maker 'right))
(define first (left 0))

(check (do ((i 0 (+ i 1))
            (confused 0 (if (or ((car (left i)) (cdr first)) ((car (right i)) (cdr first)))
                            (+ confused 1)
                            confused)))
           ((= i 500000) confused))
       => 0)
(check ((car first) (cdr first)) => #t)
(checks-passed)
