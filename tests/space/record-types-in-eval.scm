;;; The record types that evaluated code makes take no space either.
;; peak-memory: 64M
;; stress: off
;; only: -O1
;> ok
(import (scheme base) (scheme eval) (scheme write) (test check))

(define base (environment '(scheme base)))

(define (maker name)
  (eval `(lambda (x) (define-record-type ,name (make a) is? (a get)) (cons is? (make x)))
        base))

(define left (maker 'left))
(define right (maker 'right))
(define first (left 0))

(check (do ((i 0 (+ i 1))
            (confused 0 (if (or ((car (left i)) (cdr first)) ((car (right i)) (cdr first)))
                            (+ confused 1)
                            confused)))
           ((= i 1000000) confused))
       => 0)
(check ((car first) (cdr first)) => #t)
;; Without reclaiming, these names would take 100 MB.
(do ((i 0 (+ i 1))) ((= i 2000))
  ((maker (string->symbol (string-append (make-string 50000 #\x) (number->string i)))) i))

(check (let ((port (open-output-string)))
         (write (map cdr (list first (right 1))) port)
         (get-output-string port))
       => "(#<left 0> #<right 1>)")
(checks-passed)
