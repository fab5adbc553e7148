;;; The current runner of SRFI 64, its groups, and the specifiers that choose among tests.

(define-library (schemec testing groups)
  (export test-runner-current test-runner-get test-runner-factory test-runner-create
          test-begin test-end test-group test-group-with-cleanup test-with-runner test-apply
          test-match-name test-match-nth test-match-any test-match-all test-skip test-expect-fail
          test-result-kind test-passed? start-result! skipped? expected-to-fail? count-test!)
  (import (schemec syntax) (only (schemec core) %position) (schemec arguments) (schemec dynamic)
          (schemec errors) (schemec lists) (schemec parameters)
          (schemec testing runners) (schemec testing simple))
  (begin
    (define current-runner #f)
    (define factory test-runner-simple)

    (define (checked-runner runner)
      (if (or (%not runner) (test-runner? runner)) runner (%fail "a test runner" runner)))

    (define (checked-procedure procedure) (check-procedure procedure) procedure)

    (define test-runner-current (parameter-for current-runner checked-runner))
    (define test-runner-factory (parameter-for factory checked-procedure))

    (define (test-runner-create) (factory))

    (define (test-runner-get)
      (or current-runner (error "there is no test runner: `test-begin` must come first")))

    (define-syntax test-with-runner
      (syntax-rules ()
        ((_ runner form ...) (parameterize ((test-runner-current runner)) form ...))))

    (define test-result-kind
      (case-lambda
        (() (test-result-kind (test-runner-get)))
        ((runner) (test-result-ref runner 'result-kind))))

    (define test-passed?
      (case-lambda
        (() (test-passed? (test-runner-get)))
        ((runner) (and (memq (test-result-kind runner) '(pass xpass)) #t))))

    (define (test-match-name name)
      (lambda (runner) (%equal? (test-runner-test-name runner) name)))

    (define test-match-nth
      (case-lambda
        ((first) (test-match-nth first 1))
        ((first count)
         (check-count first)
         (check-count count)
         (let ((calls 0))
           (lambda (runner)
             (set! calls (%fx+ calls 1))
             (%fx-below? (%fx- calls first) count))))))

    (define (as-predicate specifier)
      (cond ((%procedure? specifier) specifier)
            ((%fixnum? specifier) (test-match-nth 1 specifier))
            ((%string? specifier) (test-match-name specifier))
            (else (%fail "a procedure, a count or a name" specifier))))

    (define (as-predicates specifiers)
      (if (%null? specifiers)
          '()
          (%cons (as-predicate (%car specifiers)) (as-predicates (%cdr specifiers)))))

    ;; Every predicate is called, since some count their calls.
    (define (count-matches predicates runner)
      (do ((predicates predicates (%cdr predicates))
           (matches 0 (if ((%car predicates) runner) (%fx+ matches 1) matches)))
          ((%null? predicates) matches)))

    (define (any-match? predicates runner) (%fx< 0 (count-matches predicates runner)))

    (define (test-match-any . specifiers)
      (let ((predicates (as-predicates specifiers)))
        (lambda (runner) (any-match? predicates runner))))

    (define (test-match-all . specifiers)
      (let ((predicates (as-predicates specifiers)))
        (lambda (runner) (%eq? (count-matches predicates runner) (length predicates)))))

    (define (test-skip specifier)
      (let ((runner (test-runner-get)))
        (set-runner-skips! runner (%cons (as-predicate specifier) (runner-skips runner)))))

    (define (test-expect-fail specifier)
      (let ((runner (test-runner-get)))
        (set-runner-expected-failures!
         runner (%cons (as-predicate specifier) (runner-expected-failures runner)))))

    (define (skipped? runner)
      (let* ((selection (runner-selection runner))
             (selected? (or (%not selection) (selection runner))))
        (or (any-match? (runner-skips runner) runner) (%not selected?))))

    (define (expected-to-fail? runner) (any-match? (runner-expected-failures runner) runner))

    (define (note-position! runner position)
      (when position
        (test-result-set! runner 'source-file (%car position))
        (test-result-set! runner 'source-line (%cdr position))))

    ;; Replaces the properties of the last test with the first ones of the next test or group.
    (define (start-result! runner position name)
      (test-result-clear runner)
      (note-position! runner position)
      (when name (test-result-set! runner 'test-name name)))

    (define (count-test! runner)
      (unless (%null? (runner-groups runner))
        (let ((group (%car (runner-groups runner))))
          (set-group-count! group (%fx+ (group-count group) 1)))))

    ;; This is the runner that a group installed. It stays current after that group, since programs
    ;; commonly read its counts then, but the next group replaces it.
    (define installed-runner #f)

    (define (runner-needed?)
      (or (%not current-runner)
          (and (%eq? current-runner installed-runner) (%null? (runner-groups current-runner)))))

    (define (begin-group name count)
      (when count (check-count count))
      (when (runner-needed?)
        (test-runner-current (test-runner-create))
        (set! installed-runner current-runner))
      (let ((runner current-runner))
        (test-result-set! runner 'test-name name)
        (count-test! runner)
        ((test-runner-on-group-begin runner) runner name count)
        (set-runner-groups! runner (%cons (make-group name count 0 (runner-skips runner)
                                                      (runner-expected-failures runner))
                                          (runner-groups runner)))))

    (define (end-group position name)
      (let* ((runner (test-runner-get))
             (groups (runner-groups runner)))
        (when (%null? groups) (error "test-end: no group is open"))
        (note-position! runner position)
        (let* ((group (%car groups))
               (expected (group-expected-count group)))
          (when (and name (%not (%equal? name (group-name group))))
            ((test-runner-on-bad-end-name runner) runner (group-name group) name))
          (when (and expected (%not (%eq? expected (group-count group))))
            ((test-runner-on-bad-count runner) runner (group-count group) expected))
          ((test-runner-on-group-end runner) runner)
          (set-runner-skips! runner (group-outer-skips group))
          (set-runner-expected-failures! runner (group-outer-expected-failures group))
          (set-runner-groups! runner (%cdr groups))
          (when (%null? (%cdr groups)) ((test-runner-on-final runner) runner)))))

    (define test-begin
      (case-lambda
        ((name) (begin-group name #f))
        ((name count) (begin-group name count))))

    (define-syntax test-end
      (syntax-rules ()
        ((_) (end-group (%position) #f))
        ((_ name) (end-group (%position) name))))

    ;; A selection applies to the tests in a group, and not to the group.
    (define (run-group position name body)
      (let ((runner (and (%not (runner-needed?)) current-runner)))
        (when runner (start-result! runner position name))
        (cond ((and runner (any-match? (runner-skips runner) runner))
               (test-result-set! runner 'result-kind 'skip)
               (count-test! runner)
               (count-result! runner 'skip))
              (else (dynamic-wind (lambda () (begin-group name #f))
                                  body
                                  (lambda () (end-group position name)))))))

    (define-syntax test-group
      (syntax-rules ()
        ((_ name form ...) (run-group (%position) name (lambda () form ... (if #f #f))))))

    (define-syntax test-group-with-cleanup
      (syntax-rules ()
        ((_ name form ... cleanup)
         (run-group (%position) name
                    (lambda ()
                      (dynamic-wind (lambda () #f)
                                    (lambda () form ... (if #f #f))
                                    (lambda () cleanup)))))))

    (define (call-selecting runner arguments)
      (let* ((reversed (reverse arguments))
             (predicates (as-predicates (reverse (%cdr reversed))))
             (outer (runner-selection runner))
             (inner (if (%null? predicates)
                        outer
                        (lambda (runner) (any-match? predicates runner)))))
        (test-with-runner runner
          (dynamic-wind (lambda () (set-runner-selection! runner inner))
                        (%car reversed)
                        (lambda () (set-runner-selection! runner outer))))))

    (define (test-apply first . more)
      (cond ((test-runner? first) (call-selecting first more))
            ((%not (runner-needed?)) (call-selecting current-runner (%cons first more)))
            (else
             ;; The summary comes once, at the end, however many groups the procedure has.
             (let* ((runner (test-runner-create))
                    (on-final (test-runner-on-final runner)))
               (test-runner-on-final! runner (lambda (runner) #f))
               (call-selecting runner (%cons first more))
               (test-runner-on-final! runner on-final)
               (on-final runner)))))))
