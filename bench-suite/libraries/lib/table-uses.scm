;;; The work of the benchmark table-uses, which needs only a part of SRFI 69, and a constructor for
;;; each kind of key.

(define (next-random state) (modulo (* state 48271) 2147483647))
(define (add-one n) (+ n 1))

;; Integer keys: the longest Collatz chain that starts below `limit`, with every length remembered.
(define (longest-chain limit)
  (let ((lengths (make-integer-table)))
    (define (chain-length n)
      (or (hash-table-ref/default lengths n #f)
          (let ((found (+ 1 (chain-length (if (even? n) (quotient n 2) (+ (* 3 n) 1))))))
            (hash-table-set! lengths n found)
            found)))
    (hash-table-set! lengths 1 1)
    (do ((n 1 (+ n 1)) (most 0 (max most (chain-length n)))) ((= n limit) most))))

;; Integer keys that come and go: the hits of a cache that forgets its oldest key.
(define (cache-hits requests)
  (let ((cache (make-integer-table)) (ring (make-vector 1000 -1)))
    (let loop ((left requests) (state 1) (oldest 0) (hits 0))
      (let ((key (* 1001 (modulo state 3000))))
        (cond ((= left 0) hits)
              ((hash-table-ref/default cache key #f) (loop (- left 1) (next-random state) oldest (+ hits 1)))
              (else (hash-table-delete! cache (vector-ref ring oldest))
                    (hash-table-set! cache key #t)
                    (vector-set! ring oldest key)
                    (loop (- left 1) (next-random state) (modulo (+ oldest 1) 1000) hits)))))))

;; A few of these words are common and most are rare. Each is a string of its own, as if it were read.
(define words
  (do ((left 100000 (- left 1))
       (state 1 (next-random state))
       (result '() (let ((rank (quotient (expt (modulo state 1000) 3) (+ 50000 (modulo state 997)))))
                     (cons (string-append "word" (number->string (* rank rank) 16)) result))))
      ((= left 0) result)))

(define symbols (map string->symbol words))

(define (sum-of-squares table)
  (hash-table-fold table (lambda (key count sum) (+ sum (* count count))) 0))

;; Symbol keys in many small tables: how often each word follows each other.
(define (successions)
  (let ((followers (make-symbol-table)))
    (define (followers-of symbol)
      (or (hash-table-ref/default followers symbol #f)
          (let ((table (make-symbol-table)))
            (hash-table-set! followers symbol table)
            table)))
    (do ((rest symbols (cdr rest))) ((null? (cdr rest)))
      (hash-table-update!/default (followers-of (car rest)) (cadr rest) add-one 0))
    (hash-table-fold followers (lambda (symbol table sum) (+ sum (sum-of-squares table))) 0)))

(define (frequencies counts keys)
  (for-each (lambda (key) (hash-table-update!/default counts key add-one 0)) keys)
  (sum-of-squares counts))

(define (use-tables)
  (list (longest-chain (opaque 100000))
        (cache-hits (opaque 500000))
        (successions)
        (repeat 5 (lambda () (frequencies (make-symbol-table) symbols)))
        (repeat 3 (lambda () (frequencies (make-string-table) words)))))

(check-answer (repeat (benchmark-size 10) use-tables) '(351 166334 130373 18595776 18595776))
