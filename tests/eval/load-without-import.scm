;; only: -O0
;; A program without `import` finds the names that it lacks among those that it has loaded.

(with-output-to-file "helpers.scm"
  (lambda () (write '(define total 1)) (write '(define (cases x) (+ x total)))))
(load "helpers.scm")
(set! total 10)
(display (cases 5))
(newline)
;> 15
