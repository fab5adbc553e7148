;;; `eval`, `load` and environments.

(define-library (schemec eval)
  (export eval load interaction-environment scheme-report-environment null-environment
          (rename import-environment environment) interaction-ref interaction-set!)
  (import (schemec syntax) (schemec errors) (schemec lists)
          (schemec eval compile) (schemec eval globals))
  (begin
    (define-record-type environment
      (make-environment number)
      environment?
      (number environment-number))

    (define (succeeded outcome)
      (if (%string? outcome) (error outcome) outcome))

    (define (run code)
      ((compile (succeeded code)) #f))

    (define eval
      (%tail-calling
       (case-lambda
         ((form environment) (run (%expand form (environment-number environment))))
         ((form) (eval form (interaction-environment))))))

    ;; Asking again for an environment gives the same one, so a loop may do so.
    (define environments '())

    (define (find-environment key make)
      (start-expander!)
      (cond ((assoc key environments) => cdr)
            (else (let* ((made (succeeded (make)))
                         (environment (make-environment (%car made))))
                    (run (%cdr made))
                    (set! environments (%cons (%cons (copy-tree key) environment) environments))
                    environment))))

    (define (copy-tree x)
      (if (%pair? x) (%cons (copy-tree (%car x)) (copy-tree (%cdr x))) x))

    (define (import-environment . sets)
      (find-environment sets (lambda () (%import-environment (%cons 'import sets)))))

    (define (open-environment kind)
      (find-environment kind (lambda () (%open-environment kind))))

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
         (let* ((number (environment-number environment))
                (forms (%read-source path)))
           (when (%string? forms) (raise-file-error forms))
           (when (%pair? forms) (raise-read-error (%car forms)))
           (do ((index 0 (%fx+ index 1)))
               ((%eq? index (%vector-length forms)))
             (run (%expand-loaded (%vector-ref forms index) number)))))))

    ;; What a program without `import` does with a name that it does not define.
    (define (interaction-ref name)
      (eval name))

    (define (interaction-set! name value)
      (eval `(set! ,name ',value)))))
