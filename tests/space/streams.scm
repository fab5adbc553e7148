;;; Each stream would take over 100 MB if its head were kept.
;; peak-memory: 40M
;; stress: off
;> ok
(import (scheme base) (scheme lazy) (test check))

(define count 3000000)

(define (from n) (delay (cons n (from (+ n 1)))))

(define (keep wanted? stream)
  (delay-force (let ((cell (force stream)))
                 (if (wanted? (car cell))
                     (delay (cons (car cell) (keep wanted? (cdr cell))))
                     (keep wanted? (cdr cell))))))

(define (element stream index)
  (let ((cell (force stream)))
    (if (= index 0) (car cell) (element (cdr cell) (- index 1)))))

(define (countdown n)
  (delay-force (if (= n 0) (delay 'done) (countdown (- n 1)))))

(check (force (countdown count)) => 'done)
(check (element (from 0) count) => count)
(check (element (keep (lambda (n) (= 0 (remainder n count))) (from 0)) 1) => count)
(checks-passed)
