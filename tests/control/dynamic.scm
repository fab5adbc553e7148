;;; dynamic-wind and promises.
;> ok
(import (scheme base) (scheme lazy) (test check) (test trail))

(define (within name thunk)
  (dynamic-wind (lambda () (note! (list 'in name))) thunk (lambda () (note! (list 'out name)))))

(check (call-with-values (lambda () (within 'a (lambda () (values 1 2)))) list) => '(1 2))
(check (trail-of (lambda () (call/cc (lambda (k) (within 'a (lambda () (within 'b (lambda () (k 0)))))))))
       => '((in a) (in b) (out b) (out a)))

;; A jump between siblings leaves the common part alone.
(check (trail-of
        (lambda ()
          (within 'common
                  (lambda ()
                    (let ((k (within 'a (lambda () (call/cc values)))))
                      (when k (within 'b (lambda () (k #f)))))))))
       => '((in common) (in a) (out a) (in b) (out b) (in a) (out a) (out common)))

;; The thunks run outside their own extent.
(check (trail-of (lambda ()
                   (call/cc (lambda (k)
                              (dynamic-wind (lambda () (note! 'in))
                                            (lambda () (k 0))
                                            (lambda () (note! 'out) (k 0)))))))
       => '(in out))
(check-error (dynamic-wind list 5 list) "dynamic-wind: expected a procedure, found 5")

(check (trail-of (lambda () (let ((p (delay (note! 'once)))) (force p) (force p)))) => '(once))
(check (list (force 1) (force (make-promise 2)) (force (make-promise (delay 3)))) => '(1 2 3))
(check (promise? (force (delay (delay 1)))) => #t)
(check (trail-of (lambda ()
                   (let* ((inner (delay (note! 'once))) (outer (delay-force inner)))
                     (force outer)
                     (force inner))))
       => '(once))

;; The value that comes first stands.
(check (letrec* ((is-first #t)
                 (p (delay (if is-first (begin (set! is-first #f) (force p) 'outer) 'inner))))
         (force p))
       => 'inner)
(check-error (call/cc 5) "expected a procedure")

(checks-passed)
