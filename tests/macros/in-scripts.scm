;;; What the transformers of a script see of it.
;; only: -O0
;! warning: a macro uses `table`, and does not see this change in its turn
;> (1 0 3 #f)
(define-syntax version (syntax-rules () ((_) 1)))
(define-syntax first-version (lambda (form) (version)))
(define-syntax version (syntax-rules () ((_) 2)))

(define table (make-vector 1 0))
(vector-set! table 0 5)
(define-macro (entry) (vector-ref table 0))

(define-macro (constant form) (eval form (interaction-environment)))
(define-macro (marker) `',(gensym))
(write (list (first-version) (entry) (constant (+ 1 2)) (eq? (marker) (gensym))))
(newline)
