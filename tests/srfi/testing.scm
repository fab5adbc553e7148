;; SRFI 64's runners and specifiers. Failures under a runner of one's own leave the status alone.
;; only: -O0, -O2
;> ok
(import (scheme base) (srfi 64) (test check) (test trail))

(define (noting-runner)
  (let ((runner (test-runner-null)))
    (test-runner-on-test-end! runner (lambda (runner) (note! (test-result-kind runner))))
    runner))

(define-syntax kinds
  (syntax-rules ()
    ((_ form ...) (trail-of (lambda () (test-with-runner (noting-runner) form ...))))))

(check (test-runner-current) => #f)
(check-error (test-assert #t) "there is no test runner")
(check (kinds (test-eq (list 1) (list 1)) (test-eqv 1.5 1.5) (test-equal (raise 1) 1)
              (test-approximate 1 1.1 .2) (test-approximate 1 'one 1) (note! (test-passed?)))
       => '(fail pass fail pass fail #f))
(check (kinds (test-error (error "x")) (test-error symbol? (raise 'a)) (test-error "n" symbol? (raise 1)))
       => '(pass pass fail))
(check (kinds (test-eqv 7 (test-read-eval-string "(+ 3 4)")) (test-error (test-read-eval-string "1 "))
              (test-error (test-read-eval-string "(+ 3")))
       => '(pass pass pass))

(check (kinds (test-group "g" (test-skip "a") (test-assert "a" (note! 'ran)) (test-assert "b" #t))
              (test-assert "a" #t))
       => '(skip pass pass))
(check (kinds (test-skip (test-match-any (test-match-name "a") (test-match-nth 3 2)))
              (test-assert "a" #t) (test-assert #t) (test-assert #t) (test-assert #t) (test-assert #t))
       => '(skip pass skip skip pass))
(check (kinds (test-expect-fail (test-match-all "a" 2))
              (test-assert "b" #f) (test-assert "a" #f) (test-assert "a" #f))
       => '(fail xfail fail))
(check (kinds (test-skip "g") (test-group "g" (note! 'ran)) (note! (test-result-kind))) => '(skip))
(check (kinds (test-apply "a" (lambda () (test-group "g" (test-assert "a" #t) (test-assert "b" #t))))
              (test-assert "b" #t))
       => '(pass skip pass))
(check (kinds (guard (raised (else (note! raised)))
                (test-group-with-cleanup "g" (define x 'up) (raise x) (note! 'cleaned)))
              (note! (test-runner-group-path (test-runner-get))))
       => '(cleaned up ()))
(check-error (kinds (test-skip 'a)) "a procedure, a count or a name")
(check-error (kinds (test-end)) "no group is open")

(define runner (test-runner-null))
(test-runner-on-test-begin!
 runner (lambda (r) (note! (list (test-runner-test-name r) (test-runner-group-path r)
                                 (test-runner-group-stack r) (test-result-kind r)))))
(test-runner-on-group-begin! runner (lambda (r name count) (note! (list name count))))
(test-runner-on-group-end! runner (lambda (r) (note! 'end)))
(test-runner-on-bad-count! runner (lambda (r . counts) (note! counts)))
(test-runner-on-bad-end-name! runner (lambda (r . names) (note! names)))
(test-runner-on-final! runner (lambda (r) (note! 'final)))
(test-runner-factory (lambda () runner))
(check (trail-of (lambda ()
                   (test-begin "a" 2)
                   (test-group "b" (test-expect-fail 1) (test-eqv "t" 1 2) (test-eqv 3 4))
                   (test-end "z")))
       => '(("a" 2) ("b" #f) ("t" ("a" "b") ("b" "a") xfail) ("" ("a" "b") ("b" "a") #f) end
            ("a" "z") (1 2) end final))

(define (counts)
  (map (lambda (count) (count runner))
       (list test-runner-pass-count test-runner-fail-count test-runner-xpass-count
             test-runner-xfail-count test-runner-skip-count)))

(check (list (counts) (eq? (test-runner-create) runner) (test-runner? runner) (test-runner? 1))
       => '((0 1 0 1 0) #t #t #f))
(check (map (lambda (name) (test-result-ref runner name 'none))
            '(expected-value actual-value source-form actual-error))
       => '(3 4 (test-eqv 3 4) none))
(test-result-clear runner)
(test-result-set! runner 'a 1)
(test-result-set! runner 'b 2)
(test-result-set! runner 'b 3)
(test-result-remove runner 'a)
(test-runner-aux-value! runner 'mine)
(check (list (test-result-alist runner) (test-runner-aux-value runner)) => '(((b . 3)) mine))
(test-runner-reset runner)
(check (counts) => '(0 0 0 0 0))

(check (map (lambda (callback) (callback (test-runner-simple)))
            (list test-runner-on-test-begin test-runner-on-test-end test-runner-on-group-begin
                  test-runner-on-group-end test-runner-on-bad-count test-runner-on-bad-end-name
                  test-runner-on-final))
       => (list test-on-test-begin-simple test-on-test-end-simple test-on-group-begin-simple
                test-on-group-end-simple test-on-bad-count-simple test-on-bad-end-name-simple
                test-on-final-simple))
(checks-passed)
