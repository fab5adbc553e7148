;; `syntax-error` stops the compiler with its message.
;; status: 1
;! a name is needed
(import (scheme base))

(define-syntax name-only
  (syntax-rules ()
    ((_ (part ...)) (syntax-error "a name is needed" (part ...)))
    ((_ name) 'name)))

(name-only (a b))
