(define-record-type point (make-point x) point? (x point-x))
(define count 0)
(define (count!) (set! count (+ count 1)) count)
(define-syntax count-again! (syntax-rules () ((_) (set! count (+ count 10)))))
