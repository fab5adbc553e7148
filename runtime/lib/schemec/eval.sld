;;; `eval`, `load` and environments.

(define-library (schemec eval)
  (export eval load interaction-environment scheme-report-environment null-environment
          (rename import-environment environment) interaction-ref interaction-ref-or
          interaction-set! expand-head environment-handle global-environment)
  (import (schemec syntax) (schemec errors) (schemec lists)
          (schemec eval compile) (schemec eval globals) (schemec eval jobs))
  (begin
    (define-record-type environment
      (make-environment handle)
      environment?
      (handle made-handle))

    ;; This stands for the interaction environment, which is not made until it is needed.
    (define global-environment (%cons 'environment '()))

    (define (environment-handle environment)
      (made-handle (if (%eq? environment global-environment) (interaction-environment) environment)))

    (define (succeeded reply)
      (let ((outcome (served reply)))
        (if (%string? outcome) (raise-syntax-error outcome) outcome)))

    (define (start!)
      (start-expander!)
      (extend-compiler! examine-syntax #f))

    (define (run code)
      ((compile (succeeded code)) #f))

    (define eval
      (%tail-calling
       (case-lambda
         ((form environment) (run (%expand form (environment-handle environment) (cells-in-use))))
         ((form) (eval form (interaction-environment))))))

    (define (expand-head form)
      (run (%expand-head form (environment-handle (interaction-environment)) (cells-in-use))))

    ;; The latest environments that `environment` made, each after its import sets, so that a loop
    ;; which asks for the same ones need not make them again.
    (define recent-environments '())
    (define most-recent-environments 16)

    (define (import-environment . sets)
      (start!)
      (cond ((assoc sets recent-environments) => cdr)
            (else (let* ((parts (succeeded (%import-environment (%cons 'import sets) (cells-in-use))))
                         (made (make-environment (%car parts))))
                    (run (%cdr parts))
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
      (start!)
      (cond ((assq kind open-environments) => cdr)
            (else (let ((made (make-environment (succeeded (%open-environment kind)))))
                    (set! open-environments (%cons (%cons kind made) open-environments))
                    (when (%eq? kind 'interaction) (define-macros (script-macros) made))
                    made))))

    (define (define-macros definitions environment)
      (when (%pair? definitions)
        (eval (%car definitions) environment)
        (define-macros (%cdr definitions) environment)))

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

    ;; The same for a name that has a built-in meaning, until evaluated code gives it another.
    (define (interaction-ref-or name built-in)
      (if (and (%pair? open-environments)
               (%fixnum? (%defined-since (environment-handle (interaction-environment)) name)))
          (eval name)
          built-in))

    (define (interaction-set! name value)
      (eval `(set! ,name ',value)))))
