;;; Each loop would take 30 MB or more if one of its calls kept a frame or a continuation.
;; env: SCHEMEC_STACK_LIMIT=1M
;; peak-memory: 20M
;; stress: off
;> ok
(import (scheme base) (scheme case-lambda) (test check))

(define-syntax check-loop
  (syntax-rules ()
    ((_ (loop n) step)
     (check (letrec ((loop (lambda (count) (let ((n (- count 1))) (if (< n 0) 'done step)))))
              (loop 2000000))
            => 'done))))

(define (many a b c d e f g h loop n) (loop n))
(define (rest . arguments) ((car arguments) (cadr arguments)))
(define cases (case-lambda ((loop) (loop 0)) ((loop n) (loop n))))
(define (indirect f . arguments) (apply f arguments))

(check-loop (loop n) (and #t (or #f (when #t (unless #f (begin n (loop n)))))))
(check-loop (loop n) (cond ((odd? n) (loop n)) (n => loop)))
(check-loop (loop n) (case (remainder n 2) ((0) (loop n)) (else => (lambda (x) (loop n)))))
(check-loop (loop n) (do () (#t (let*-values (((a b) (values n n))) (loop a)))))
(check-loop (loop n) (many 1 2 3 4 5 6 7 8 loop n))
(check-loop (loop n) (rest loop n))
(check-loop (loop n) (cases loop n))
(check-loop (loop n) (apply loop (list n)))
(check-loop (loop n) (call/cc (lambda (k) (loop n))))
(check-loop (loop n) (call-with-values (lambda () n) loop))
(check-loop (loop n) (indirect apply many 1 2 3 4 5 6 7 8 (list loop n)))
(check-loop (loop n) (indirect call/cc (lambda (k) (loop n))))
(check-loop (loop n) (indirect call-with-values (lambda () n) loop))
(check-loop (loop n) (guard (e (#t (loop e))) (raise n)))
(checks-passed)
