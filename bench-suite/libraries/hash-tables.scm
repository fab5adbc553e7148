;;; R6RS hashtables with each kind of key: filling, finding, missing, counting and deleting. The size
;;; is the number of thousands of operations of each sort, on small tables and then on a large one.
;; args: 2

(import (scheme base) (scheme process-context) (scheme read) (scheme write) (rnrs hashtables))
(include "../common.scm")

(define (keys-from key-of start count)
  (do ((keys (make-vector count))
       (i 0 (+ i 1)))
      ((= i count) keys)
    (vector-set! keys i (key-of (+ start i)))))

;; Gives the sum of the values that it finds, which is three for each key.
(define (exercise table keys others)
  (let ((total 0))
    (define (add! key) (set! total (+ total (hashtable-ref table key 0))))
    (vector-for-each (lambda (key) (hashtable-set! table key 1)) keys)
    (vector-for-each add! keys)
    (vector-for-each add! others)
    (vector-for-each (lambda (key) (hashtable-update! table key (lambda (n) (+ n 1)) 0)) keys)
    (vector-for-each add! keys)
    (vector-for-each (lambda (key) (hashtable-delete! table key)) keys)
    (+ total (hashtable-size table))))

(define (scattered i) (modulo (* i i 48271) 1000000000039))
(define (word i) (string-append "key-" (number->string i)))

(define kinds
  (list (list make-eqv-hashtable (lambda (i) i))
        (list make-eqv-hashtable scattered)
        (list make-eq-hashtable (lambda (i) (string->symbol (word i))))
        (list make-eq-hashtable list)
        (list (lambda () (make-hashtable string-hash string=?)) word)
        (list (lambda () (make-hashtable equal-hash equal?))
              (lambda (i) (list (quotient i 1000) (remainder i 1000))))))

(define (run kind count rounds)
  (let ((keys (keys-from (cadr kind) (opaque 0) count))
        (others (keys-from (cadr kind) count count)))
    (repeat rounds (lambda () (exercise ((car kind)) keys others)))))

(let ((size (benchmark-size 200)))
  (check-answer (map (lambda (kind) (+ (run kind 1000 size) (run kind (* size 1000) 1))) kinds)
                (map (lambda (kind) (* 3000 (+ size 1))) kinds))) ;> ok
