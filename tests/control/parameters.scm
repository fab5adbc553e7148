;;; Reading, binding and setting parameters.
;> ok
(import (scheme base) (scheme case-lambda) (test check) (test trail))

(define plain (make-parameter 1))
(define doubled (make-parameter 1 (lambda (x) (* 2 x))))

(check (parameterize ((plain 5) (doubled (plain))) (list (plain) (doubled))) => '(5 2))
(check (list (plain) (doubled)) => '(1 2))
(check (begin (call/cc (lambda (k) (parameterize ((doubled 4)) (k 0)))) (doubled)) => 2)

;; One argument sets the parameter, through its converter, in the innermost binding only.
(check (begin (plain 'new) (apply doubled '(10)) (list (plain) (doubled))) => '(new 20))
(check (trail-of (lambda ()
                   (parameterize ((doubled 1))
                     (doubled 2)
                     (parameterize ((doubled 3)) (doubled 4) (note! (doubled)))
                     (note! (doubled)))
                   (note! (doubled))))
       => '(8 4 20))

;; Each binding keeps what it was set to, as a continuation leaves and re-enters it.
(check (trail-of (lambda ()
                   (let ((k (call/cc
                             (lambda (leave)
                               (parameterize ((plain 'inner))
                                 (plain 'inner-set)
                                 (call/cc leave)
                                 (note! (plain))
                                 #f)))))
                     (note! (plain))
                     (when k (plain 'outer-set) (k #f)))))
       => '(new inner-set outer-set))

;; Entering the same `parameterize` anew makes a new binding.
(check (trail-of (lambda ()
                   (let ((again #f) (turns 0))
                     (parameterize ((plain 0) (doubled (call/cc (lambda (k) (set! again k) 1))))
                       (note! (list (plain) (doubled)))
                       (plain 'changed))
                     (set! turns (+ turns 1))
                     (when (< turns 2) (again 2)))))
       => '((0 2) (0 4)))

;; A handler sets the binding at the raise, and a clause of `guard` the one around the guard.
(check (parameterize ((plain 'outer))
         (let ((at-raise (with-exception-handler
                          plain
                          (lambda () (parameterize ((plain 0)) (raise-continuable 'handled) (plain))))))
           (guard (e (#t (plain e))) (parameterize ((plain 0)) (raise 'guarded)))
           (list at-raise (plain))))
       => '(handled guarded))

;; The converter sees each value once, and one that it refuses changes nothing.
(check (trail-of (lambda ()
                   (let ((p (make-parameter 1 (lambda (x) (note! x) (list x)))))
                     (p 2)
                     (parameterize ((p 3)) (p 4))
                     (note! (p)))))
       => '(1 2 3 4 (2)))
(check-error (doubled 'x) "*: expected a number, found x")
(check (doubled) => 20)

;; The current ports can be set too.
(let ((console (current-output-port)) (first (open-output-string)) (second (open-output-string)))
  (current-output-port first)
  (write-string "a")
  (parameterize ((current-output-port console))
    (current-output-port second)
    (write-char #\b))
  (newline)
  (current-output-port console)
  (check (map get-output-string (list first second)) => '("a\n" "b")))
(check (begin (current-input-port (open-input-string "line")) (read-line)) => "line")
(let ((port (open-output-string)))
  (check (parameterize ((current-error-port (current-output-port)))
           (current-error-port port)
           (current-error-port))
         => port))
(check-error (current-output-port 5) "current-output-port: expected an output port, found 5")
(check-error (current-input-port (current-output-port)) "current-input-port: expected an input port")
(check-error (current-error-port (current-input-port)) "current-error-port: expected an output port")

(check-error (plain 1 2) "parameter: expected 0 or 1 argument, found 2")
(check-error (current-output-port 1 2 3) "current-output-port: expected 0 or 1 argument, found 3")

;; `parameterize` refuses any other value without calling it, whatever counts it takes.
(check-error (parameterize ((5 1)) 0) "parameterize: expected a parameter, found 5")
(check (trail-of (lambda ()
                   (for-each (lambda (other) (check-error (parameterize ((other 1)) 0) "parameterize: expected a parameter"))
                             (list car
                                   list
                                   (lambda arguments (note! arguments) (apply plain arguments))
                                   (case-lambda (() (note! 'none)) ((a) (note! a)))
                                   (case-lambda (() (note! 'none)) ((a b) (note! a)))))))
       => '())

(checks-passed)
