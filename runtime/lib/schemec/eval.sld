;;; `eval`, `load` and environments.

(define-library (schemec eval)
  (export eval load interaction-environment scheme-report-environment null-environment
          (rename import-environment environment) interaction-ref interaction-set!)
  (import (schemec syntax) (schemec errors) (schemec lists)
          (schemec eval compile) (schemec eval globals))
  (begin
    (define-record-type environment
      (make-environment handle)
      environment?
      (handle environment-handle))

    (define (succeeded outcome)
      (if (%string? outcome) (error outcome) outcome))

    (define (run code)
      ((compile (succeeded code)) #f))

    (define eval
      (%tail-calling
       (case-lambda
         ((form environment) (run (%expand form (environment-handle environment) (cells-in-use))))
         ((form) (eval form (interaction-environment))))))

    ;; `made` is what the expander gives for a new environment.
    (define (start-environment made)
      (run (%cdr (succeeded made)))
      (make-environment (%car made)))

    ;; The latest environments that `environment` made, each after its import sets, so that a loop
    ;; which asks for the same ones need not make them again.
    (define recent-environments '())
    (define most-recent-environments 16)

    (define (import-environment . sets)
      (start-expander!)
      (cond ((assoc sets recent-environments) => cdr)
            (else (let ((made (start-environment
                               (%import-environment (%cons 'import sets) (cells-in-use)))))
                    (set! recent-environments
                          (at-most most-recent-environments
                                   (%cons (%cons (copy-tree sets) made) recent-environments)))
                    made))))

    (define (at-most count items)
      (if (or (%eq? count 0) (%null? items))
          '()
          (%cons (%car items) (at-most (%fx- count 1) (%cdr items)))))

    (define (copy-tree x)
      (if (%pair? x) (%cons (copy-tree (%car x)) (copy-tree (%cdr x))) x))

    ;; The environments that take definitions, each after its kind. There is one of each.
    (define open-environments '())

    (define (open-environment kind)
      (start-expander!)
      (cond ((assq kind open-environments) => cdr)
            (else (let ((made (start-environment (%open-environment kind))))
                    (set! open-environments (%cons (%cons kind made) open-environments))
                    made))))

    (define (interaction-environment)
      (open-environment 'interaction))

    (define (r5rs-environment kind version)
      (unless (%eq? version 5) (%fail "the version 5" version))
      (open-environment kind))

    (define (scheme-report-environment version) (r5rs-environment 'report version))
    (define (null-environment version) (r5rs-environment 'null version))

    (define load
      (case-lambda
        ((path) (load path (interaction-environment)))
        ((path environment)
         (let* ((handle (environment-handle environment))
                (file (begin (collect-expander!) (%read-source path))))
           (when (%string? file) (raise-file-error file))
           (when (%pair? file) (raise-read-error (%car file)))
           (do ((index 0 (%fx+ index 1)))
               ((%eq? index (%vector-ref file 1)))
             (run (%expand-loaded (%vector-ref file 0) index handle (cells-in-use))))))))

    ;; A program without `import` calls these for the names that it does not define.
    (define (interaction-ref name)
      (eval name))

    (define (interaction-set! name value)
      (eval `(set! ,name ',value)))))
