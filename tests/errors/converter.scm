;;; An error in a parameter's converter is traced through the user's calls.
;; status: 70
;! error: +: expected a number, found low
;!   at converter.scm:10:45
;!   from converter.scm:11:18 in lower!
;!   from converter.scm:12:27
;!   from converter.scm:12:1
(import (scheme base))

(define level (make-parameter 1 (lambda (n) (+ n 1))))
(define (lower!) (level 'low) (level))
(parameterize ((level 2)) (lower!) (level))
