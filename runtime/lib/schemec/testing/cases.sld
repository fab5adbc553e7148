;;; The test cases of SRFI 64.

(define-library (schemec testing cases)
  (export test-assert test-eq test-eqv test-equal test-approximate test-error)
  (import (schemec syntax) (only (schemec core) %position) (schemec equivalence) (schemec errors)
          (schemec testing runners) (schemec testing groups))
  (begin
    ;; Runs one test. `passes?` takes the runner, and notes in it the values that it saw.
    (define (run-test position form name passes?)
      (let ((runner (test-runner-get)))
        (start-result! runner position name)
        (test-result-set! runner 'source-form form)
        (let* ((skip? (skipped? runner))
               (doomed? (expected-to-fail? runner)))
          (when (or skip? doomed?) (test-result-set! runner 'result-kind (if skip? 'skip 'xfail)))
          ((test-runner-on-test-begin runner) runner)
          (let ((kind (cond (skip? 'skip)
                            ((guard (raised (else (test-result-set! runner 'actual-error raised) #f))
                               (passes? runner))
                             (if doomed? 'xpass 'pass))
                            (else (if doomed? 'xfail 'fail)))))
            (test-result-set! runner 'result-kind kind)
            (count-test! runner)
            (count-result! runner kind)
            ((test-runner-on-test-end runner) runner)))))

    (define (noted runner property thunk)
      (let ((value (thunk)))
        (test-result-set! runner property value)
        value))

    (define (run-assertion position form name actual)
      (run-test position form name (lambda (runner) (noted runner 'actual-value actual))))

    (define (run-comparison position form name same? expected actual)
      (run-test position form name
                (lambda (runner)
                  (let ((expected (noted runner 'expected-value expected)))
                    (same? expected (noted runner 'actual-value actual))))))

    (define (run-approximation position form name expected actual tolerance)
      (run-test position form name
                (lambda (runner)
                  (let* ((expected (noted runner 'expected-value expected))
                         (actual (noted runner 'actual-value actual))
                         (tolerance (noted runner 'tolerance tolerance)))
                    (and (%<= (%- expected tolerance) actual)
                         (%<= actual (%+ expected tolerance)))))))

    ;; A type that is a procedure must hold of what is raised. Any other type accepts anything. A
    ;; string in its place is the test's name, as programs often leave the type out instead.
    (define (run-error-test position form name type actual)
      (run-test position form (or name (and (%string? type) type))
                (lambda (runner)
                  (test-result-set! runner 'expected-error type)
                  (guard (raised (else (test-result-set! runner 'actual-error raised)
                                       (or (%not (%procedure? type)) (type raised))))
                    (noted runner 'actual-value actual)
                    #f))))

    (define-syntax test-assert
      (syntax-rules ()
        ((_ actual) (run-assertion (%position) '(test-assert actual) #f (lambda () actual)))
        ((_ name actual)
         (run-assertion (%position) '(test-assert name actual) name (lambda () actual)))))

    (define-syntax define-comparing-test
      (syntax-rules ()
        ((_ keyword same?)
         (define-syntax keyword
           (syntax-rules ()
             ((_ expected actual)
              (run-comparison (%position) '(keyword expected actual) #f
                              same? (lambda () expected) (lambda () actual)))
             ((_ name expected actual)
              (run-comparison (%position) '(keyword name expected actual) name
                              same? (lambda () expected) (lambda () actual))))))))

    (define-comparing-test test-eq eq?)
    (define-comparing-test test-eqv eqv?)
    (define-comparing-test test-equal equal?)

    (define-syntax test-approximate
      (syntax-rules ()
        ((_ expected actual tolerance)
         (run-approximation (%position) '(test-approximate expected actual tolerance) #f
                            (lambda () expected) (lambda () actual) (lambda () tolerance)))
        ((_ name expected actual tolerance)
         (run-approximation (%position) '(test-approximate name expected actual tolerance) name
                            (lambda () expected) (lambda () actual) (lambda () tolerance)))))

    (define-syntax test-error
      (syntax-rules ()
        ((_ actual) (run-error-test (%position) '(test-error actual) #f #t (lambda () actual)))
        ((_ type actual)
         (run-error-test (%position) '(test-error type actual) #f type (lambda () actual)))
        ((_ name type actual)
         (run-error-test (%position) '(test-error name type actual) name type
                         (lambda () actual)))))))
