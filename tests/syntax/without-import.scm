;; status: 70
;; A program without `import` may redefine any name, and the libraries do not notice.

(define (show . values) (for-each write values) (newline))

(define (lookup key) (assq key '((a . 1))))
(show (lookup 'a))
;> (a . 1)
(define (assq key pairs) 'mine)
(show (lookup 'a))
;> mine

(define old-length length)
(define (length x) (+ 100 (old-length x)))
(show (length '(1 2)) (vector-length (list->vector '(1 2))))
;> 1022

(define (first x) (car x))
(set! car cdr)
(show (first '(1 2)) (cadr '(1 2)) (map - '(1 2)))
;> (2)2(-1 -2)

(define x 1)
(define (get-x) x)
(define x (+ x 1))
(show (get-x) (exact->inexact 1/2))
;> 20.5

(define-syntax version (syntax-rules () ((_) 1)))
(define (old-version) (version))
(define-syntax version (syntax-rules () ((_) 2)))
(show (old-version) (version))
;> 12
(define version 3)
(show version)
;> 3

(define (call-when) (when 1 2))
(define (when a b) (list a b))
(show (call-when) (unless #f 'kept))
;> (1 2)kept

(define (never-called) (absent 1))
(show 'reached)
;> reached
(set! missing 1)
;! missing is not defined
;! without-import.scm:46:7
