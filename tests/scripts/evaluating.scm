;;; Code that a script reads sees its definitions as they are then, and may define what it would import.
;; only: -O0
;> (3 own 5)
;> (1 20)
(define (run text) (eval (read (open-input-string text)) (interaction-environment)))
(define before (run "(max 1 3)"))
(define (max a b) 'own)
(run "(define iota 5)")
(write (list before (run "(max 1 3)") iota))
(newline)

(define count 10)
(eval (list 'set! 'count 20) (interaction-environment))
(define built-in-sort sort)
(define (sort items) (built-in-sort < items))
(write (sort (list count 1)))
(newline)
