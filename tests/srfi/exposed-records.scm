;; only: -O0, -O2
(import (scheme base) (scheme write) (only (scheme ilist) ilist ipair) (only (scheme rlist) rlist)
        (only (srfi 69) make-hash-table hash-table-set! hash-table-ref/default)
        (only (srfi 128) make-eq-comparator) (only (srfi 14) char-set) (test check))

(define table (make-hash-table))
(write (list table (make-eq-comparator) (char-set #\a) (ipair 1 2)))
(newline) ;> (#<hash-table> #<comparator> #<char-set> #<ipair 1 2>)

;; A program's own types of those names are like any others.
(define-record-type hash-table (own-table field) own-table? (field field))
(define-record-type rpair (own-pair first) own-pair? (first first))
(write (list (own-table 1) (equal? (own-pair 1) (own-pair 1))))
(newline) ;> (#<hash-table 1> #f)

(define (nested) (list (ilist "a" (vector (rlist 1 2 3 (string #\b))))))
(check (list (equal? (nested) (nested)) (equal? (ilist 1 2) (ilist 1 3)) (equal? (rlist 1) (rlist 1 2))
             (equal? (ipair 1 2) (cons 1 2)) (equal? (vector 1 2) (ipair 1 2)))
       => '(#t #f #f #f #f))

(define (long) (do ((n 0 (+ n 1)) (all '() (ipair n all))) ((= n 20000) all)))
(hash-table-set! table (nested) 'nested)
(hash-table-set! table (long) 'long)
(check (map (lambda (key) (hash-table-ref/default table key #f)) (list (nested) (long) (ilist 1)))
       => '(nested long #f))

(define (cyclic)
  (let ((box (vector #f))) (vector-set! box 0 (ilist box)) box))
(check (equal? (cyclic) (cyclic)) => #t)

(checks-passed) ;> ok
