;;; What lies outside the heap is reclaimed too, and so are large and long-lived objects.
;; peak-memory: 80M
;; stress: off
;> ok
(import (scheme base) (test check))

(define (count-true times test)
  (do ((i 0 (+ i 1)) (count 0 (if (test i) (+ count 1) count))) ((= i times) count)))

(check (count-true 1000000 (lambda (i) (symbol? (string->symbol (number->string i))))) => 1000000)

(define text (make-string 10000 #\x))
(check (count-true 20000 (lambda (i) (char? (read-char (open-input-string text))))) => 20000)
(check (count-true 20000 (lambda (i) (let ((port (open-output-string))) (write-string text port) #t)))
       => 20000)
(check (count-true 100 (lambda (i) (= i (vector-ref (make-vector 500000 i) i)))) => 100)

(define ring (make-vector 100000 '()))
(check (count-true 4000000 (lambda (i) (vector-set! ring (remainder i 100000) (list i i)) #t))
       => 4000000)
(check (vector-ref ring 0) => '(3900000 3900000))
(checks-passed)
