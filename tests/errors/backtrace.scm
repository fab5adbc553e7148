;;; The same lines at every level, though the procedures are inlined or made loops.
;; status: 70
;> flushed
;! error: vector-ref: expected an index below 2, found 2
;!   at backtrace.scm:14:26 in loop in total
;!   from backtrace.scm:17:21 in nest
;!   from backtrace.scm:18:12 in nest (500 times)
;!   from backtrace.scm:22:23
;!   from backtrace.scm:22:1
(import (scheme base))

(define (total v)
  (let loop ((i 0) (sum 0))
    (loop (+ i 1) (+ sum (vector-ref v i)))))

(define (nest n)
  (if (= n 0) (list (total (vector 1 2)))
      (car (nest (- n 1)))))

(write-string "flushed\n")

(for-each (lambda (n) (nest n) n) '(500))
