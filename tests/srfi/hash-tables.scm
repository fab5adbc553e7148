;; SRFI 69.
;> ok
(import (scheme base) (scheme case-lambda) (scheme char) (scheme read) (srfi 69) (test check))

(define table (alist->hash-table '((a . 1) ("b" . 2) ((c) . 3) (a . 4))))

(check (list (hash-table? table) (hash-table? '()) (hash-table-size table)) => '(#t #f 3))
(check (list (hash-table-equivalence-function table) (hash-table-hash-function table)) => (list equal? hash))
(check (map (lambda (key) (hash-table-ref table key)) (list 'a (string #\b) (list 'c))) => '(1 2 3))
(check (list (hash-table-ref table 'z (lambda () 'none)) (hash-table-ref/default table 'z 0)) => '(none 0))
(check (list (hash-table-exists? table 'a) (hash-table-exists? table 'z)) => '(#t #f))
(check-error (hash-table-ref table 'z) "hash-table-ref: expected a key that is in the table, found z")
(check-error (hash-table-update! table 'z -) "a key that is in the table")
(check-error (hash-table-set! '() 1 2) "hash-table-set!: expected a record of type hash-table")

(define copy (hash-table-copy table))
(hash-table-set! table 'a 10)
(hash-table-delete! table "b")
(hash-table-delete! table "b")
(hash-table-update! table '(c) -)
(hash-table-update! table 'd - (lambda () 4))
(hash-table-update!/default table 'e list 5)

(check (hash-table->alist table) => '((a . 10) ((c) . -3) (d . -4) (e 5)))
(check (list (hash-table-keys copy) (hash-table-values copy)) => '((a "b" (c)) (1 2 3)))
(check (hash-table-fold copy (lambda (key value sum) (+ value sum)) 0) => 6)
(check (hash-table-values (hash-table-merge! copy table)) => '(10 2 -3 -4 (5)))

;; The procedures that a table calls may change it.
(hash-table-update! table 'a (lambda (n) (hash-table-delete! table 'a) (+ n 1)))
(check (hash-table-ref table 'a) => 11)
(let ((seen '()))
  (hash-table-walk table
                   (lambda (key value)
                     (set! seen (cons key seen))
                     (hash-table-delete! table key)
                     (hash-table-delete! table 'd)))
  (check (list seen (hash-table-size table)) => '((a e (c)) 0)))

(define (finds? options stored sought)
  (hash-table-exists? (apply alist->hash-table (list (cons stored #t)) options) sought))

(check (finds? (list eq?) (list 1) (list 1)) => #f)
(check (finds? (list eqv?) (expt 7 40) (* 7 (expt 7 39))) => #t)
(check (finds? (list eqv?) 1 1.) => #f)
(check (finds? (list string=?) "a" (string #\a)) => #t)
(check (finds? (list string-ci=?) "Maß" "MASS") => #t)
(check (finds? (list = (lambda (n) (- (exact n)))) 1e30 (exact 1e30)) => #t)
(check (finds? (list = (lambda (n bound) (modulo (exact n) bound))) 1 1.) => #t)
(check (finds? (list char-ci=? (lambda (c . bound) (char->integer (char-foldcase c)))) #\a #\A) => #t)
(check (finds? '() (read (open-input-string "#0=(1 . #0#)")) (read (open-input-string "#0=(1 1 . #0#)")))
       => #t)

(check (= (hash '(1.5 #("a"))) (hash (list 1.5 (vector "a")))) => #t)
(check (= (string-ci-hash "A") (string-ci-hash "a")) => #t)
(check (= (string-hash "ab") (string-hash "ba")) => #f)
(check (map (lambda (hash) (< -1 (hash "key" 7) 7)) (list hash string-hash string-ci-hash hash-by-identity))
       => '(#t #t #t #t))
(check-error (hash 1 0) "hash: expected a positive bound, found 0")

;; Keys are found by identity after collections have moved them.
(let* ((count 5000) (keys (make-vector count)) (table (make-hash-table eq?)))
  (do ((i 0 (+ i 1))) ((= i count))
    (vector-set! keys i (make-vector 100 i))
    (hash-table-set! table (vector-ref keys i) i))
  (do ((i 0 (+ i 2))) ((= i count))
    (hash-table-delete! table (vector-ref keys i)))
  (do ((i 0 (+ i 1))) ((= i count))
    (check (hash-table-ref/default table (vector-ref keys i) #f) => (and (odd? i) i)))
  (check (hash-table-size table) => (/ count 2)))

(let* ((bounded (case-lambda ((key bound) key) ((key bound a) 0) ((key bound a b) 0)))
       (table (make-hash-table = bounded)))
  (hash-table-set! table 5 'five)
  (check (hash-table-ref table 5) => 'five))

(checks-passed)
