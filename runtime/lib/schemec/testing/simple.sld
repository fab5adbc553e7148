;;; The simple runner of SRFI 64, which prints each failure and a summary, and makes a program
;;; with failures end with status 1.

(define-library (schemec testing simple)
  (export test-runner-simple test-on-test-begin-simple test-on-test-end-simple
          test-on-group-begin-simple test-on-group-end-simple test-on-bad-count-simple
          test-on-bad-end-name-simple test-on-final-simple)
  (import (schemec syntax) (schemec errors) (schemec lists) (schemec output) (schemec system)
          (schemec testing runners))
  (begin
    (define (test-runner-simple)
      (let ((runner (test-runner-null)))
        (test-runner-on-test-begin! runner test-on-test-begin-simple)
        (test-runner-on-test-end! runner test-on-test-end-simple)
        (test-runner-on-group-begin! runner test-on-group-begin-simple)
        (test-runner-on-group-end! runner test-on-group-end-simple)
        (test-runner-on-bad-count! runner test-on-bad-count-simple)
        (test-runner-on-bad-end-name! runner test-on-bad-end-name-simple)
        (test-runner-on-final! runner test-on-final-simple)
        runner))

    (define (display-all . items)
      (do ((items items (%cdr items)))
          ((%null? items))
        (display (%car items))))

    ;; Starts a line with the file and line of the latest test, in the form that editors follow.
    (define (print-heading runner verdict)
      (when (test-result-ref runner 'source-file)
        (display-all (test-result-ref runner 'source-file) ":"
                     (test-result-ref runner 'source-line) ": "))
      (display-all verdict " "))

    (define (print-raised object)
      (cond ((error-object? object)
             (display (error-object-message object))
             (do ((irritants (error-object-irritants object) (%cdr irritants)))
                 ((%not (%pair? irritants)))
               (display " ")
               (write (%car irritants))))
            (else (write object))))

    (define (print-property runner name label print)
      (let ((property (assq name (test-result-alist runner))))
        (when property
          (display label)
          (print (%cdr property))
          (newline))))

    (define (print-test runner verdict)
      (print-heading runner verdict)
      (if (%equal? (test-runner-test-name runner) "")
          (write (test-result-ref runner 'source-form))
          (display (test-runner-test-name runner)))
      (newline))

    (define (test-on-test-begin-simple runner) #f)

    (define (test-on-test-end-simple runner)
      (case (test-result-ref runner 'result-kind)
        ((xpass) (print-test runner "XPASS"))
        ((fail)
         (fail-at-end!)
         (print-test runner "FAIL")
         (print-property runner 'expected-value "  expected: " write)
         (print-property runner 'tolerance "  within:   " write)
         (print-property runner 'expected-error "  expected: "
                         (lambda (type)
                           (display "an error")
                           (when (%procedure? type) (display-all " that satisfies " type))))
         (print-property runner 'actual-value "  actual:   " write)
         (print-property runner 'actual-error "  raised:   " print-raised))))

    (define (test-on-group-begin-simple runner name count)
      (when (%null? (runner-groups runner))
        (display-all "%%%% Starting test " name "\n")))

    (define (test-on-group-end-simple runner) #f)

    (define (test-on-bad-count-simple runner actual expected)
      (fail-at-end!)
      (print-heading runner "FAIL")
      (display-all "the group should have " expected " tests, but has " actual "\n"))

    (define (test-on-bad-end-name-simple runner begin-name end-name)
      (fail-at-end!)
      (print-heading runner "FAIL")
      (display-all "test-end names the group " end-name ", but " begin-name " is open\n"))

    (define (test-on-final-simple runner)
      (define (print-count label count)
        (unless (%eq? count 0) (display-all label count "\n")))
      (print-count "# of expected passes      " (test-runner-pass-count runner))
      (print-count "# of expected failures    " (test-runner-xfail-count runner))
      (print-count "# of unexpected successes " (test-runner-xpass-count runner))
      (print-count "# of unexpected failures  " (test-runner-fail-count runner))
      (print-count "# of skipped tests        " (test-runner-skip-count runner)))))
