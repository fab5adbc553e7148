;;; Uses memory in the way that its first argument names, in proportion to the bytes in its second.
(import (scheme base) (scheme file) (scheme process-context) (scheme write) (srfi 151))

(define limit (string->number (list-ref (command-line) 2)))
(define (percent n) (quotient (* limit n) 100))

(define kept #f)

(define (endlessly step) (let loop ((x '())) (loop (step x))))

;; A pair takes 16 bytes, and so does at least a frame.
(define (pairs bytes) (make-list (quotient bytes 16) 0))
(define (recurse depth thunk) (if (= depth 0) (thunk) (+ 1 (recurse (- depth 1) thunk))))
(define (deep bytes thunk) (recurse (quotient bytes 32) thunk))

(define (in-turn . makers)
  (for-each (lambda (make) (set! kept #f) (set! kept (make))) (append makers makers)))

(define (power-of-two bytes) (arithmetic-shift 1 (* 8 bytes)))

(write-string "started ")

(case (string->symbol (list-ref (command-line) 1))
  ;; These cannot fit.
  ((list) (endlessly (lambda (x) (set! kept x) (cons x x))))
  ((vectors) (endlessly (lambda (x) (set! kept x) (make-vector (quotient (percent 7) 8) x))))
  ((symbols) (let loop ((n 0) (all '()))
               (set! kept all)
               (loop (+ n 1) (cons (string->symbol (number->string n)) all))))
  ((port) (let ((port (open-output-string)) (text (make-string 1000 #\x)))
            (endlessly (lambda (x) (write-string text port)))))
  ((product) (let ((n (- (power-of-two (percent 25)) 3))) (set! kept (* n (- n 2)))))
  ((quotient) (let ((n (- (power-of-two (percent 14)) 3)))
                (set! kept (quotient (arithmetic-shift n (percent 80)) (- n 2)))))
  ((digits) (set! kept (number->string (power-of-two (percent 10)) 2)))
  ((labels) (write-shared (pairs (percent 40))))
  ((recursion) (recurse -1 list))
  ((building-recursion) (let loop ((n 0)) (let ((x (list n))) (set! kept (cons x (loop (+ n 1)))))))
  ((heap-then-stack) (set! kept (pairs (percent 40))) (recurse -1 list))
  ((stack-then-heap) (deep (percent 40) (lambda () (endlessly (lambda (x) (set! kept x) (cons x x))))))
  ((captures) (let loop () (+ 1 (call/cc (lambda (k) (set! kept k) (loop))))))

  ;; These fit, but only if each step gets the memory that the last has finished with.
  ((large-objects)
   (in-turn (lambda () (make-vector (quotient (percent 50) 8) 0))
            (lambda () (make-string (quotient (percent 50) 4) #\x))
            (lambda () (make-bytevector (percent 50) 1))
            (lambda () (power-of-two (percent 25)))))
  ((product-in-blocks)
   (let* ((n (- (power-of-two (percent 12)) 3)) (residue (modulo n 1009)))
     (set! kept (= (modulo (* n (- n 2)) 1009) (modulo (* residue (- residue 2)) 1009)))))
  ((one-read) (set! kept (read-bytevector (percent 25) (open-binary-input-file "/dev/zero"))))
  ((garbage) (set! kept (pairs (percent 35)))
             (do ((i 0 (+ i 1))) ((= i 20)) (set-car! kept #f) (set-car! kept (pairs (percent 10)))))
  ((stack-and-heap-in-turn)
   (deep (percent 55) (lambda () 0))
   (set! kept (pairs (percent 50)))
   (set! kept #f)
   (do ((i 0 (+ i 1))) ((= i 20)) (set! kept (make-vector (quotient (percent 8) 8) 0)))
   (deep (percent 25) (lambda () 0))))

(write (and kept 'done))
