;; (scheme r5rs) is enough for a program of that standard.
;> (3 2.0 #\A 1 (1 2))
(import (scheme r5rs))

(define-syntax twice (syntax-rules () ((_ form ...) (begin form ... form ...))))

(define count 0)
(twice (set! count (+ count 1)))

(write (list (inexact->exact 3.) (exact->inexact count) (char-upcase #\a) (force (delay (cadar '((0 1)))))
             `(1 ,@(list count))))
(newline)
