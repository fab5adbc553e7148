;;; The work of the benchmark sorting. Whoever includes it defines `list-sort` and `vector-sort`,
;;; which take the ordering first and leave their argument as it is.

(define count (* 1000 (benchmark-size 200)))

;; Multiplying by a large prime permutes the numbers below `count`.
(define (shuffled convert)
  (do ((n 0 (+ n 1))
       (items '() (cons (convert (remainder (* n 15485863) count)) items)))
      ((= n count) items)))

(define (in-order convert)
  (do ((n (- count 1) (- n 1))
       (items '() (cons (convert n) items)))
      ((< n 0) items)))

(define (same n) n)
(define (as-flonum n) (/ n 8.))
(define (as-string n) (number->string (+ n 100000000)))
(define (as-pair n) (cons n 'payload))
(define (by-key a b) (< (car a) (car b)))

(define (sorts? less? convert)
  (let ((items (shuffled convert)) (expected (in-order convert)))
    (and (equal? (repeat 3 (lambda () (list-sort less? items))) expected)
         (equal? (repeat 3 (lambda () (vector-sort less? (list->vector items)))) (list->vector expected))
         (equal? (list-sort less? expected) expected))))

(define (sorts-short-lists?)
  (let ((items (opaque '(5 3 9 1 8 2 7 4 6 0))))
    (equal? (repeat count (lambda () (list-sort < items))) '(0 1 2 3 4 5 6 7 8 9))))

(check-answer (list (sorts? < same) (sorts? < as-flonum) (sorts? string<? as-string)
                    (sorts? by-key as-pair) (sorts-short-lists?))
              '(#t #t #t #t #t))
