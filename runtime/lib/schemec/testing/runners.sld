;;; The test runners of SRFI 64: their state, and the properties of their latest result.

(define-library (schemec testing runners)
  (export test-runner? test-runner-null test-runner-reset
          test-runner-pass-count test-runner-fail-count test-runner-xpass-count
          test-runner-xfail-count test-runner-skip-count count-result!
          test-runner-test-name test-runner-group-path test-runner-group-stack
          test-runner-aux-value test-runner-aux-value!
          test-runner-on-test-begin test-runner-on-test-begin!
          test-runner-on-test-end test-runner-on-test-end!
          test-runner-on-group-begin test-runner-on-group-begin!
          test-runner-on-group-end test-runner-on-group-end!
          test-runner-on-bad-count test-runner-on-bad-count!
          test-runner-on-bad-end-name test-runner-on-bad-end-name!
          test-runner-on-final test-runner-on-final!
          test-result-ref test-result-set! test-result-remove test-result-clear test-result-alist
          runner-groups set-runner-groups! runner-skips set-runner-skips!
          runner-expected-failures set-runner-expected-failures!
          runner-selection set-runner-selection!
          make-group group-name group-expected-count group-count set-group-count!
          group-outer-skips group-outer-expected-failures)
  (import (schemec syntax) (schemec lists))
  (begin
    ;; The `groups` that are open are listed with the innermost first. The `skips` and the
    ;; `expected-failures` are lists of specifiers. The `selection` is the specifier of the tests
    ;; that `test-apply` asked for, or #f.
    (define-record-type test-runner
      (make-runner on-test-begin on-test-end on-group-begin on-group-end
                   on-bad-count on-bad-end-name on-final)
      test-runner?
      (on-test-begin test-runner-on-test-begin test-runner-on-test-begin!)
      (on-test-end test-runner-on-test-end test-runner-on-test-end!)
      (on-group-begin test-runner-on-group-begin test-runner-on-group-begin!)
      (on-group-end test-runner-on-group-end test-runner-on-group-end!)
      (on-bad-count test-runner-on-bad-count test-runner-on-bad-count!)
      (on-bad-end-name test-runner-on-bad-end-name test-runner-on-bad-end-name!)
      (on-final test-runner-on-final test-runner-on-final!)
      (passes test-runner-pass-count set-passes!)
      (failures test-runner-fail-count set-failures!)
      (xpasses test-runner-xpass-count set-xpasses!)
      (xfailures test-runner-xfail-count set-xfailures!)
      (skipped test-runner-skip-count set-skipped!)
      (groups runner-groups set-runner-groups!)
      (skips runner-skips set-runner-skips!)
      (expected-failures runner-expected-failures set-runner-expected-failures!)
      (selection runner-selection set-runner-selection!)
      (properties test-result-alist set-properties!)
      (aux-value test-runner-aux-value test-runner-aux-value!))

    ;; A group keeps the specifiers that were active around it, which its end restores.
    (define-record-type group
      (make-group name expected-count count outer-skips outer-expected-failures)
      #f
      (name group-name)
      (expected-count group-expected-count)
      (count group-count set-group-count!)
      (outer-skips group-outer-skips)
      (outer-expected-failures group-outer-expected-failures))

    (define (ignore . arguments) #f)

    (define (test-runner-null)
      (let ((runner (make-runner ignore ignore ignore ignore ignore ignore ignore)))
        (test-runner-reset runner)
        runner))

    (define (test-runner-reset runner)
      (set-passes! runner 0)
      (set-failures! runner 0)
      (set-xpasses! runner 0)
      (set-xfailures! runner 0)
      (set-skipped! runner 0)
      (set-runner-groups! runner '())
      (set-runner-skips! runner '())
      (set-runner-expected-failures! runner '())
      (set-runner-selection! runner #f)
      (test-result-clear runner)
      (test-runner-aux-value! runner #f))

    (define (count-result! runner kind)
      (case kind
        ((pass) (set-passes! runner (%fx+ (test-runner-pass-count runner) 1)))
        ((fail) (set-failures! runner (%fx+ (test-runner-fail-count runner) 1)))
        ((xpass) (set-xpasses! runner (%fx+ (test-runner-xpass-count runner) 1)))
        ((xfail) (set-xfailures! runner (%fx+ (test-runner-xfail-count runner) 1)))
        (else (set-skipped! runner (%fx+ (test-runner-skip-count runner) 1)))))

    (define (test-runner-group-path runner)
      (do ((groups (runner-groups runner) (%cdr groups))
           (path '() (%cons (group-name (%car groups)) path)))
          ((%null? groups) path)))

    (define (test-runner-group-stack runner) (reverse (test-runner-group-path runner)))

    (define (test-runner-test-name runner) (test-result-ref runner 'test-name ""))

    (define test-result-ref
      (case-lambda
        ((runner name) (test-result-ref runner name #f))
        ((runner name default)
         (cond ((assq name (test-result-alist runner)) => cdr)
               (else default)))))

    (define (without name properties)
      (cond ((%null? properties) '())
            ((%eq? (caar properties) name) (%cdr properties))
            (else (%cons (%car properties) (without name (%cdr properties))))))

    (define (test-result-set! runner name value)
      (set-properties! runner (%cons (%cons name value) (without name (test-result-alist runner)))))

    (define (test-result-remove runner name)
      (set-properties! runner (without name (test-result-alist runner))))

    (define (test-result-clear runner) (set-properties! runner '()))))
