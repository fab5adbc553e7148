(define-syntax unless-zero (syntax-rules () ((_ n form) (if (= n 0) 'zero form))))
(define (length x) 'mine)
(define (sort x) (scale x))
