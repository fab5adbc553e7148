(library (macros getters)
  (export define-getter numbered)
  (import (rnrs) (for (helpers names (and (1) (1 (>= 2)))) expand))
  (define (wrap x) (vector x))
  (define-syntax define-getter
    (lambda (form)
      (syntax-case form ()
        ((_ name value) #`(define (#,(join-names #'name "get-" #'name)) (wrap value))))))
  (define-syntax numbered (lambda (form) (next-number!))))
