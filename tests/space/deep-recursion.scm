;;; Recursion 10,000,000 deep, collecting all the way down and all the way up.
;; peak-memory: 900M
;; stress: off
;> ok
(import (scheme base) (test check))

(define (count-up n)
  (if (= n 0) '() (let ((box (list n))) (let ((rest (count-up (- n 1)))) (set-cdr! box rest) box))))

(define (length-of list)
  (if (null? list) 0 (+ 1 (length-of (cdr list)))))

(check (length-of (count-up 10000000)) => 10000000)
(checks-passed)
